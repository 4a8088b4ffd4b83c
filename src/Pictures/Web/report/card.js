import { element, part, userText } from "#common/dom.js";
import { count, counted } from "#common/format.js";
import { badge, describe, nodeLink } from "#report/describe.js";

/** @import { Atlas } from "#report/atlas.js" */
/** @typedef {(focus: Focus | null) => void} Select */

/** Of communities, and of the neighbours in each, until the reader asks for all. */
const mostListed = 8;

/**
 * Fills the card that describes the selection. It lies beside or below the drawing, so that it never hides a node.
 * @param {Atlas} atlas
 * @param {Focus | null} focus
 * @param {Select} select
 */
export function showCard(atlas, focus, select) {
  const card = part("selection");
  const hadFocus = card.contains(document.activeElement);
  card.hidden = focus === null;
  if (focus === null) {
    card.replaceChildren();
    return;
  }

  const { community, node } = focus;
  const close = element("button", { type: "button", className: "link close", ariaLabel: "Close", onclick: () => select(null) }, "×");
  card.replaceChildren(...describe(atlas, focus));
  if (node !== undefined) {
    const chosen = { community, node };
    card.append(...whyUndrawn(atlas, chosen), ...layers(atlas, chosen, select), neighbours(atlas, chosen, select, mostListed));
  }
  card.append(close);
  card.scrollTo(0, 0);

  // The button that was pressed is gone, and a keyboard must not lose its place.
  if (hadFocus) card.focus({ preventScroll: true });
}

/**
 * @param {Atlas} atlas
 * @param {NodeFocus} focus
 */
function whyUndrawn(atlas, { community, node }) {
  if (atlas.communitiesOf(node).includes(community)) return [];
  const limit = community < atlas.network.communities.length ? "strongest members of its community" : "largest communities";
  return [element("p", { className: "remark undrawn" }, `Not drawn: the map has room only for the ${limit}.`)];
}

/**
 * The node's community in each layer where it has an edge, in the order of the layers.
 * @param {Atlas} atlas
 * @param {NodeFocus} focus
 * @param {Select} select
 */
function layers(atlas, focus, select) {
  const { kind, nodes, parts } = atlas.network;
  if (kind !== "Layered") return [];
  const states = atlas.statesOf(focus.node);
  const steps = states.map((state) => {
    const layer = element("span", { className: "remark" }, userText(parts[nodes.part?.[state] ?? 0]));
    const button = { type: /** @type {const} */ ("button"), ariaCurrent: String(state === focus.node) };
    return element(
      "li",
      {},
      element("button", { ...button, onclick: () => select(atlas.focusOn(state)) }, layer, badge(nodes.community[state])),
    );
  });
  const title = `Community in ${count(states.length)} of ${counted(parts.length, "layer")}`;
  const showAll = states.length > 1 ? [wideButton(focus, select)] : [];
  return [element("section", { className: "layers" }, element("h3", {}, title, ...showAll), element("ol", {}, ...steps))];
}

/**
 * The node's neighbours in other communities, with the community that has most of them first.
 * @param {Atlas} atlas
 * @param {NodeFocus} focus
 * @param {Select} select
 * @param {number} most
 * @returns {HTMLElement}
 */
function neighbours(atlas, focus, select, most) {
  const { kind, groupsEdges, neighboursOmitted, nodesOmitted } = atlas.network;
  const groups = d3.sort(
    // Two arcs can join the same pair.
    d3.groups(
      atlas.outsideEdges(focus),
      ({ neighbour }) => neighbour.community,
      ({ neighbour }) => neighbour.node,
    ),
    ([, members]) => -members.length,
  );
  const total = new Set(groups.flatMap(([, members]) => members.map(([node]) => node))).size;
  const amount = total === 0 ? "No neighbours" : counted(total, "neighbour");
  const where = groupsEdges ? "in its other communities" : `in other communities${kind === "Layered" ? " of this layer" : ""}`;
  const showAll = total > 0 && atlas.statesOf(focus.node).length === 1 ? [wideButton(focus, select)] : [];
  const rows = groups.slice(0, most).map(([community, members]) => {
    const links = members.slice(0, most).map(([, edges]) => neighbourLink(atlas, edges, select));
    const rest = members.length > most ? [element("span", { className: "remark" }, `and ${count(members.length - most)} more`)] : [];
    return element("li", {}, badge(community), element("div", { className: "main-nodes" }, ...links, ...rest));
  });

  const section = element(
    "section",
    { className: "neighbours" },
    element("h3", {}, `${amount} ${where}`, ...showAll),
    element("ul", {}, ...rows),
  );
  if (groups.length > most || groups.some(([, members]) => members.length > most)) {
    const listAll = () => {
      section.replaceWith(neighbours(atlas, focus, select, Number.POSITIVE_INFINITY));
      part("selection").focus({ preventScroll: true });
    };
    section.append(element("button", { type: "button", className: "link action list-all", onclick: listAll }, "List all"));
  }
  if (neighboursOmitted || nodesOmitted > 0) {
    section.append(element("p", { className: "remark" }, "It may have more: this page holds only some edges between communities."));
  }
  return section;
}

/**
 * @param {Atlas} atlas
 * @param {OutsideEdge[]} edges All to the same neighbour.
 * @param {Select} select
 */
function neighbourLink(atlas, edges, select) {
  const link = nodeLink(atlas, edges[0].neighbour, select);
  if (edges.every(({ edge }) => atlas.network.edges.weight[edge] < 0)) link.append(element("span", { className: "remark" }, " (negative)"));
  return link;
}

/**
 * @param {NodeFocus} focus
 * @param {Select} select
 */
function wideButton(focus, select) {
  return element("button", { type: "button", className: "link action widen", onclick: () => select({ ...focus, wide: true }) }, "View all");
}
