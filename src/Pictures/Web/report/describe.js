import { element, userText } from "#common/dom.js";
import { count } from "#common/format.js";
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
 * @param {NodeFocus} focus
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
    const { remarks, makeUp } = communities[community];
    return [element("strong", {}, "Community ", badge(community)), ...remarks.map((remark) => line(remark)), pairs(makeUp)];
  }

  // Where edges are grouped, a node is in the community of each of its edges, whether or not it is drawn there.
  const others = groupsEdges ? atlas.outsideEdges({ community, node }).map(({ neighbour }) => neighbour.community) : [];
  const own = d3.sort(new Set([community, ...atlas.communitiesOf(node), ...others]));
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
      nodes.strength !== null && `strength ${nodes.strength[node]}`,
      nodes.stability !== null && `stability ${nodes.stability[node]}`,
      nodes.robustness !== null && `robustness ${nodes.robustness[node]}`,
      nodes.role?.[node] ?? false,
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
