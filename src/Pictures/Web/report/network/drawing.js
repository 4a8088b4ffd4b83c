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
   * The edges that a focus brings forward, and the marks at their ends.
   * @param {Focus} focus
   */
  around({ community, node }) {
    const lines = this.#lines.filter((line) =>
      node === undefined ? line.community === community : line.source.node === node || line.target.node === node,
    );
    const own = this.marks.filter((mark) => (node === undefined ? mark.community === community : mark.node === node));
    return { lines, marks: new Set([...own, ...lines.flatMap((line) => [line.source, line.target])]) };
  }

  /**
   * @param {Painter} painter
   * @param {Focus | null} focus
   * @param {boolean} rough Leave out the edges of a large drawing, which would slow a moving picture.
   */
  paint(painter, focus, rough) {
    const near = focus && this.around(focus);
    const visible = this.marks.filter((mark) => painter.sees(mark));
    if (!rough || this.#lines.length < 3000) this.#paintLines(painter, this.#lines, near ? dimmed : 1);
    painter.fade(near ? dimmed : 1);
    this.#paintMarks(painter, visible, focus);
    if (near) {
      if (!rough || near.lines.length < 3000) this.#paintLines(painter, near.lines, 1.3);
      painter.fade(1);
      this.#paintMarks(painter, [...near.marks], focus);
    }
    painter.fade(1);
    this.#paintLabels(painter, near ? visible.filter((mark) => near.marks.has(mark)) : visible, focus);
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
   * @param {Focus | null} focus
   */
  #paintMarks(painter, marks, focus) {
    const ringed = new Set(this.#atlas.network.labels.ringed);
    for (const mark of marks.toReversed()) {
      painter.mark(mark, this.#atlas.communitiesOf(mark.node), {
        ring: mark.node === focus?.node ? 2 : Number(ringed.has(mark.node)),
        square: this.#atlas.isSquare(mark.node),
      });
    }
  }

  /**
   * The figure's names come first, and are all that the overview has.
   * @param {Painter} painter
   * @param {Mark[]} marks Most important first.
   * @param {Focus | null} focus
   */
  #paintLabels(painter, marks, focus) {
    const { labelOfNode, network } = this.#atlas;
    for (const label of marks.map((mark) => labelOfNode.get(mark.node))) {
      if (label) painter.label(label);
    }
    if (!focus && !network.communities[0]?.disc && painter.camera.zoom < 1.2) return;

    // Few names on a crowded picture, all of them on a sparse one.
    const own = marks.filter((mark) => mark.node === focus?.node);
    const wanted = new Set([...own, ...marks.slice(0, marks.length <= mostLabels ? mostLabels : mostInCrowd)]);
    for (const mark of wanted) {
      if (labelOfNode.has(mark.node)) continue;
      painter.labels.addBeside(network.nodes.label[mark.node] ?? network.nodes.name[mark.node], painter.markOnScreen(mark));
    }
  }
}
