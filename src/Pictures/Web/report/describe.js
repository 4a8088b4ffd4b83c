import { element, userText } from "#common/dom.js";
import { count, counted, significant } from "#common/format.js";
import { colourOf, nameOf } from "#report/palette.js";

/** @import { Atlas } from "#report/atlas.js" */

/**
 * A community's name beside its colour.
 * @param {number} community
 */
export function badge(community) {
  const swatch = element("span", { className: "swatch" });
  swatch.style.background = colourOf(community);
  return element("span", { className: "badge" }, swatch, element("bdi", { className: "community" }, nameOf(community)));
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
    const { size, nodeCount, inside, members, makeUp } = communities[community];
    return [
      element("strong", {}, "Community ", badge(community)),
      line(
        groupsEdges && counted(size, "edge"),
        counted(nodeCount, groupsEdges ? "node" : atlas.unit),
        members.length < nodeCount && `${count(members.length)} drawn`,
      ),
      line(inside > 0 && `${Math.round(100 * inside)}% of its ${atlas.weighted ? "strength" : "degree"} stays inside`),
      pairs(makeUp.map((share) => [share.value, `${Math.round((100 * share.count) / nodeCount)}%`])),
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
      atlas.partOf(node),
      `degree ${count(nodes.degree[node])}`,
      atlas.weighted && `strength ${significant(nodes.strength[node], 4)}`,
      nodes.stability !== null && `stability ${nodes.stability[node].toFixed(2)}`,
    ),
    pairs([["id", nodes.id?.[node] ?? null], ...nodes.attributes.map(({ name, values }) => [name, values[node]])]),
  ];
}

/** @param {(string | null)[][]} rows Each a name and its value, if it has one. */
function pairs(rows) {
  const cells = rows.flatMap(([name, value]) =>
    value ? [element("dt", {}, userText(name ?? "")), element("dd", {}, userText(value))] : [],
  );
  return element("dl", { className: "attributes", hidden: cells.length === 0 }, ...cells);
}

/** @param {(string | false)[]} parts */
function line(...parts) {
  return element("div", { className: "remark" }, parts.filter(Boolean).join(" · "));
}
