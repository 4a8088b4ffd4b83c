import { negative } from "#report/network/painter.js";
import { colourOf } from "#report/palette.js";

/** @import { Painter } from "#report/network/painter.js" */
/** @import { Atlas } from "#report/atlas.js" */

const mostLines = 3000;
const mostLabels = 60;
/** In pixels, so that these marks can be seen and clicked from afar. */
const leastRadius = 3.5;

/**
 * What a selected node has in the other discs of a map: its neighbours with the edges to them, and its own other marks, as a
 * state in another layer or a member of another group of edges.
 */
export class Outside {
  /** @type {Atlas} */
  #atlas;
  /** @type {{ from: Circle, to: Circle, colour: string }[]} */
  #lines = [];

  /**
   * @param {Atlas} atlas
   * @param {NodeFocus} focus
   * @param {Disc[]} discs
   * @param {(focus: NodeFocus) => Mark | undefined} markOf
   */
  constructor(atlas, focus, discs, markOf) {
    const { edges, groupsEdges } = atlas.network;
    /** @param {NodeFocus[]} members */
    const marksOf = (members) => members.flatMap((member) => markOf(member) ?? []).map((mark) => ({ ...mark, least: leastRadius }));
    const outside = atlas.outsideEdges(focus).slice(0, mostLines);
    this.#atlas = atlas;
    /** @type {Mark[]} */
    this.own = marksOf(atlas.statesOf(focus.node).flatMap((node) => atlas.communitiesOf(node).map((community) => ({ community, node }))));
    /** @type {Mark[]} */
    this.neighbours = marksOf(outside.map(({ neighbour }) => neighbour));
    /** @type {Circle[]} All that is marked, and the discs that stand in for nodes that are not drawn. */
    this.reach = [...this.own];

    for (const { edge, neighbour } of outside) {
      const start = { community: groupsEdges ? neighbour.community : focus.community, node: focus.node };
      const [near, far] = [start, neighbour].map((end) => markOf(end) ?? discs.at(end.community));
      if (!near || !far || near === far) continue;
      this.reach.push(near, far);
      const ends = [lineEnd(near, far), lineEnd(far, near)];
      const [from, to] = edges.source[edge] === focus.node ? ends : ends.toReversed();
      this.#lines.push({ from, to, colour: edges.weight[edge] < 0 ? negative : colourOf(neighbour.community) });
    }
  }

  /** @param {Painter} painter */
  paintLines(painter) {
    const { directed } = this.#atlas.network;
    painter.fade(Math.max(0.25, Math.min(0.85, 6 / Math.sqrt(this.#lines.length))));
    for (const { from, to, colour } of this.#lines) {
      painter.curve(painter.markOnScreen(from), painter.markOnScreen(to), colour, 1.2, directed);
    }
    painter.fade(1);
  }

  /** @param {Painter} painter */
  paintMarks(painter) {
    const { nodes } = this.#atlas.network;
    const [neighbours, own] = [this.neighbours, this.own].map((marks) => marks.filter((mark) => painter.sees(mark)));
    for (const mark of [...neighbours.toReversed(), ...own]) {
      painter.mark(mark, this.#atlas.communitiesOf(mark.node), { ring: 0, square: this.#atlas.isSquare(mark.node) });
    }
    for (const mark of own) painter.highlight(mark);
    for (const mark of [...own, ...neighbours].slice(0, mostLabels)) {
      painter.name(mark, nodes.label[mark.node] ?? nodes.name[mark.node], own.includes(mark));
    }
  }
}

/**
 * A line ends at a node's mark. For a node that is not drawn, it ends at the rim of its community's disc.
 * @param {Mark | Disc} place
 * @param {Point} otherEnd
 * @returns {Circle}
 */
function lineEnd(place, otherEnd) {
  if ("node" in place) return place;
  const share = place.r / (Math.hypot(otherEnd.x - place.x, otherEnd.y - place.y) || 1);
  return { x: place.x + share * (otherEnd.x - place.x), y: place.y + share * (otherEnd.y - place.y), r: 0 };
}
