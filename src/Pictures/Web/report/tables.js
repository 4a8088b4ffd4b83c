import { element, find, meter, part } from "#common/dom.js";
import { count } from "#common/format.js";
import { badge, nodeLink } from "#report/describe.js";
import { colourOf } from "#report/palette.js";

/** @import { Atlas } from "#report/atlas.js" */

const pageSize = 100;

/**
 * Lists the communities with their main nodes, a page at a time.
 * @param {Atlas} atlas
 * @param {(focus: Focus) => void} select
 */
export function listCommunities(atlas, select) {
  const { communities } = atlas.network;
  const list = part("communities");
  const more = find("more-communities", HTMLButtonElement);

  /** @param {number} community */
  function entry(community) {
    const { name, size, sizeText, main } = communities[community];
    const heading = element(
      "button",
      { type: "button", className: "link heading", title: `Show community ${name}`, onclick: () => select({ community }) },
      badge(community),
      meter(size / (communities[0].size || 1), colourOf(community)),
      element("span", { className: "remark" }, sizeText),
    );
    const names = main.map((node) => nodeLink(atlas, { community, node }, select));
    return element("li", {}, heading, element("div", { className: "main-nodes" }, ...names));
  }

  more.onclick = () => {
    const shown = Math.min(communities.length, list.children.length + pageSize);
    list.append(...d3.range(list.children.length, shown).map(entry));
    more.hidden = shown === communities.length;
  };
  more.click();
}

/**
 * @param {Atlas} atlas
 * @param {string} note
 * @param {(focus: Focus) => void} select
 */
export function listLeastStable(atlas, note, select) {
  const { nodes, leastStable } = atlas.network;
  const stability = nodes.stability ?? [];
  part("stability-note").textContent = note;
  part("unstable-table").hidden = leastStable.length === 0;
  part("unstable").append(...leastStable.map((node) => nodeRow(atlas, node, stability[node], select)));
}

/**
 * A table's row for a node, with its community, its degree and a value from 0 to 1.
 * @param {Atlas} atlas
 * @param {number} node
 * @param {string} value
 * @param {(focus: Focus) => void} select
 */
export function nodeRow(atlas, node, value, select) {
  const { nodes } = atlas.network;
  return element(
    "tr",
    {},
    element("td", {}, nodeLink(atlas, atlas.focusOn(node), select), " ", element("span", { className: "remark" }, atlas.partOf(node))),
    element("td", {}, badge(nodes.community[node])),
    element("td", { className: "number" }, count(nodes.degree[node])),
    element("td", { className: "number" }, value),
    element("td", {}, meter(Number(value), colourOf(nodes.community[node]))),
  );
}
