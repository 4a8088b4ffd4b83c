import { element, find, meter, part } from "../common/dom.js";
import { count, counted } from "../common/format.js";
import { badge, nodeLink } from "./describe.js";
import { colourOf } from "./palette.js";

/** @import { Atlas } from "./atlas.js" */

const pageSize = 100;
const mainNodes = 4;

/**
 * Lists the communities with their main nodes, a page at a time.
 * @param {Atlas} atlas
 * @param {(focus: Focus) => void} select
 */
export function listCommunities(atlas, select) {
  const { communities, groupsEdges } = atlas.network;
  const list = part("communities");
  const more = find("more-communities", HTMLButtonElement);

  /** @param {number} community */
  function entry(community) {
    const { size, members } = communities[community];
    const heading = element(
      "button",
      { type: "button", className: "link heading", title: `Show community ${community}`, onclick: () => select({ community }) },
      badge(community),
      meter(size / (communities[0].size || 1), colourOf(community)),
      element("span", { className: "remark" }, counted(size, groupsEdges ? "edge" : "node")),
    );
    const names = members.slice(0, mainNodes).map((node) => nodeLink(atlas, { community, node }, select));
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
  const basis =
    goodPartitions > 1
      ? `${count(goodPartitions)} of them, and moves of single nodes`
      : "moves of single nodes alone, since the search kept no second such partition";
  part("stability-note").textContent =
    "Stability, from 0 to 1, is how consistently near-optimal partitions keep a node with its community; it is not a probability. " +
    `Here it rests on ${basis}.${leastStable.length > 0 ? "" : " No node is below 1."}`;
  part("unstable-table").hidden = leastStable.length === 0;
  part("unstable").append(
    ...leastStable.map((node) =>
      element(
        "tr",
        {},
        element("td", {}, nodeLink(atlas, atlas.focusOn(node), select)),
        element("td", {}, badge(nodes.community[node])),
        element("td", { className: "number" }, count(nodes.degree[node])),
        element("td", { className: "number" }, nodes.stability[node].toFixed(3)),
        element("td", {}, meter(nodes.stability[node], colourOf(nodes.community[node]))),
      ),
    ),
  );
}
