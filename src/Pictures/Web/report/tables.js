import { element, find, meter, part } from "#common/dom.js";
import { count, counted } from "#common/format.js";
import { badge, nodeLink } from "#report/describe.js";
import { colourOf } from "#report/palette.js";

/** @import { Atlas } from "#report/atlas.js" */

const pageSize = 100;
const mainNodes = 4;

/**
 * Lists the communities with their main nodes, a page at a time.
 * @param {Atlas} atlas
 * @param {(focus: Focus) => void} select
 */
export function listCommunities(atlas, select) {
  const { communities, nodes } = atlas.network;
  const list = part("communities");
  const more = find("more-communities", HTMLButtonElement);

  /** @param {number} community */
  function entry(community) {
    const { name, size, members } = communities[community];
    const heading = element(
      "button",
      { type: "button", className: "link heading", title: `Show community ${name}`, onclick: () => select({ community }) },
      badge(community),
      meter(size / (communities[0].size || 1), colourOf(community)),
      element("span", { className: "remark" }, counted(size, atlas.unit)),
    );
    // A node has a state in each layer, and is named once.
    const main = d3.groups(members.slice(0, 50), (node) => (atlas.kind === "Layered" ? nodes.name[node] : node)).slice(0, mainNodes);
    const names = main.map(([, [node]]) => nodeLink(atlas, { community, node }, select));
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
 * @param {number} goodPartitions
 * @param {(focus: Focus) => void} select
 */
export function listLeastStable(atlas, goodPartitions, select) {
  const { nodes, leastStable } = atlas.network;
  const stability = nodes.stability ?? [];
  const basis =
    goodPartitions > 1
      ? `${count(goodPartitions)} of them, and moves of single nodes`
      : "moves of single nodes alone, since five more searches found the same partition";
  part("stability-note").textContent =
    "Stability, from 0 to 1, is how consistently near-optimal partitions keep a node with its community; it is not a probability. " +
    `Here it rests on ${basis}.${leastStable.length > 0 ? "" : " No node is below 1."}`;
  part("unstable-table").hidden = leastStable.length === 0;
  part("unstable").append(
    ...leastStable.map((node) =>
      element(
        "tr",
        {},
        element("td", {}, nodeLink(atlas, atlas.focusOn(node), select), " ", element("span", { className: "remark" }, atlas.partOf(node))),
        element("td", {}, badge(nodes.community[node])),
        element("td", { className: "number" }, count(nodes.degree[node])),
        element("td", { className: "number" }, stability[node].toFixed(3)),
        element("td", {}, meter(stability[node], colourOf(nodes.community[node]))),
      ),
    ),
  );
}
