import { element, userText } from "../common/dom.js";
import { count, counted, significant } from "../common/format.js";
import { colourOf } from "./palette.js";

/** @import { Atlas } from "./atlas.js" */

/**
 * A community's number beside its colour.
 * @param {number} community
 */
export function badge(community) {
  const swatch = element("span", { className: "swatch" });
  swatch.style.background = colourOf(community);
  return element("span", { className: "badge" }, swatch, String(community));
}

/**
 * A node's name, which selects it when clicked.
 * @param {Atlas} atlas
 * @param {Required<Focus>} focus
 * @param {(focus: Focus) => void} select
 */
export function nodeLink(atlas, focus, select) {
  const name = userText(atlas.network.nodes.name[focus.node]);
  return element("button", { type: "button", className: "link", onclick: () => select(focus) }, name);
}

/**
 * What a tooltip says about a node or a community.
 * @param {Atlas} atlas
 * @param {Focus} focus
 * @returns {HTMLElement[]}
 */
export function describe(atlas, { community, node }) {
  const { nodes, communities, groupsEdges } = atlas.network;
  if (node === undefined) {
    const { size, nodeCount, inside, members } = communities[community];
    return [
      element("strong", {}, "Community ", badge(community)),
      line(
        groupsEdges && counted(size, "edge"),
        counted(nodeCount, "node"),
        members.length < nodeCount && `${count(members.length)} drawn`,
      ),
      line(inside > 0 && `${Math.round(100 * inside)}% of its ${atlas.weighted ? "strength" : "degree"} stays inside`),
    ];
  }

  const own = atlas.communitiesOf(node);
  return [
    element("strong", {}, userText(nodes.name[node])),
    element(
      "div",
      { className: "row" },
      own.length > 1 ? "Communities" : "Community",
      ...own.slice(0, 8).map(badge),
      own.length > 8 ? "…" : "",
    ),
    line(
      `degree ${count(nodes.degree[node])}`,
      atlas.weighted && `strength ${significant(nodes.strength[node], 4)}`,
      `stability ${nodes.stability[node].toFixed(2)}`,
    ),
  ];
}

/** @param {(string | false)[]} parts */
function line(...parts) {
  return element("div", { className: "remark" }, parts.filter(Boolean).join(" · "));
}
