import { negative, neutral } from "#report/network/painter.js";
import { colourOf, tintOf } from "#report/palette.js";

/** @import { Painter } from "#report/network/painter.js" */
/** @import { Atlas } from "#report/atlas.js" */

const mostLabels = 150;
const mostInCrowd = 30;
const dimmed = 0.16;

/** Nodes and edges that have been given a place: the whole network, or one opened community. */
export class Drawing {
  /** @type {Atlas} */
  #atlas;
  /** @type {Line[]} */
  #lines;
  /** @type {number} */
  #typicalWeight;

  /**
   * @param {Atlas} atlas
   * @param {Mark[]} marks Most important first.
   * @param {Line[]} lines
   */
  constructor(atlas, marks, lines) {
    this.#atlas = atlas;
    this.#lines = lines;
    this.#typicalWeight = d3.mean(lines, (line) => Math.abs(line.weight)) || 1;
    /** @type {Mark[]} */
    this.marks = marks;
  }

  /**
   * What a focus brings forward: its own marks, its edges, and all those marks with the edges' ends.
   * @param {Focus} focus
   * @param {boolean} inEveryLayer Whether a node's states in the other layers count as its own.
   */
  around({ community, node }, inEveryLayer) {
    const states = new Set(node === undefined ? [] : inEveryLayer ? this.#atlas.statesOf(node) : [node]);
    const lines = this.#lines.filter((line) =>
      node === undefined ? line.community === community : states.has(line.source.node) || states.has(line.target.node),
    );
    const own = this.marks.filter((mark) => (node === undefined ? mark.community === community : states.has(mark.node)));
    return { own, lines, marks: new Set([...own, ...lines.flatMap((line) => [line.source, line.target])]) };
  }

  /**
   * @param {Painter} painter
   * @param {Focus | null} focus
   * @param {boolean} rough Leave out the edges of a large drawing, which would slow a moving picture.
   * @param {() => void} paintNumbers Writes the communities' numbers, which take their room before the lesser names do.
   */
  paint(painter, focus, rough, paintNumbers = () => {}) {
    const near = focus && this.around(focus, true);
    const highlighted = near && focus.node !== undefined ? near.own : [];
    const visible = this.marks.filter((mark) => painter.sees(mark));
    if (!rough || this.#lines.length < 3000) this.#paintLines(painter, this.#lines, near ? dimmed : 1);
    painter.fade(near ? dimmed : 1);
    this.#paintMarks(painter, visible);
    if (near) {
      if (!rough || near.lines.length < 3000) this.#paintLines(painter, near.lines, 1.3);
      painter.fade(1);
      this.#paintMarks(painter, [...near.marks]);
    }
    painter.fade(1);
    for (const mark of highlighted) painter.highlight(mark);
    this.#paintLabels(painter, near ? visible.filter((mark) => near.marks.has(mark)) : visible, focus, highlighted, paintNumbers);
  }

  /**
   * @param {Painter} painter
   * @param {Line[]} lines
   * @param {number} emphasis
   */
  #paintLines(painter, lines, emphasis) {
    const opacity = emphasis * Math.max(0.16, Math.min(0.65, 14 / Math.sqrt(lines.length)));
    // Many edges add up to solid colour, against which nodes of the same colour would vanish.
    const tinted = lines.length > 1500 && !this.#atlas.network.groupsEdges;
    const thickness = Math.max(0.6, Math.min(1.25, 0.35 + painter.camera.k));
    for (const { source, target, weight, community } of lines) {
      const span = { x: source.x, y: source.y, r: Math.hypot(source.x - target.x, source.y - target.y) + source.r };
      if (!painter.sees(span)) continue;
      const width = thickness * Math.max(0.5, Math.min(4, Math.sqrt(Math.abs(weight) / this.#typicalWeight)));
      painter.fade(community < 0 ? 0.75 * opacity : opacity);
      const colour = weight < 0 ? negative : community < 0 ? neutral : tinted ? tintOf(community) : colourOf(community);
      painter.curve(painter.markOnScreen(source), painter.markOnScreen(target), colour, width, this.#atlas.network.directed);
    }
  }

  /**
   * @param {Painter} painter
   * @param {Mark[]} marks
   */
  #paintMarks(painter, marks) {
    const ringed = new Set(this.#atlas.network.labels.ringed);
    for (const mark of marks.toReversed()) {
      painter.mark(mark, this.#atlas.communitiesOf(mark.node), {
        ring: Number(ringed.has(mark.node)),
        square: this.#atlas.isSquare(mark.node),
      });
    }
  }

  /**
   * The figure's names come first, and are all that the overview has.
   * @param {Painter} painter
   * @param {Mark[]} marks Most important first.
   * @param {Focus | null} focus
   * @param {Mark[]} highlighted
   * @param {() => void} paintNumbers
   */
  #paintLabels(painter, marks, focus, highlighted, paintNumbers) {
    const { labelOfNode, network } = this.#atlas;
    for (const label of marks.map((mark) => labelOfNode.get(mark.node))) {
      if (label) painter.label(label);
    }
    const own = marks.filter((mark) => highlighted.includes(mark));
    this.#addNames(painter, own, true);
    paintNumbers();
    if (!focus && !network.communities[0]?.disc && painter.camera.zoom < 1.2) return;

    // Few names on a crowded picture, all of them on a sparse one, and no others where a node is marked in several frames.
    const others = own.length > 1 && marks.length > mostLabels ? 0 : marks.length <= mostLabels ? mostLabels : mostInCrowd;
    this.#addNames(painter, marks.slice(0, others), false);
  }

  /**
   * @param {Painter} painter
   * @param {Mark[]} marks
   * @param {boolean} areHighlighted
   */
  #addNames(painter, marks, areHighlighted) {
    const { labelOfNode, network } = this.#atlas;
    for (const mark of marks.filter(({ node }) => !labelOfNode.has(node))) {
      painter.name(mark, network.nodes.label[mark.node] ?? network.nodes.name[mark.node], areHighlighted);
    }
  }
}
