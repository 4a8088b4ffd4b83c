import { negative, neutral } from "#report/network/painter.js";
import { colourOf, isLight, tintOf } from "#report/palette.js";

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
   * @param {Mark[]} marks
   * @param {Line[]} lines
   */
  constructor(atlas, marks, lines) {
    this.#atlas = atlas;
    this.#lines = lines;
    this.#typicalWeight = d3.mean(lines, (line) => Math.abs(line.weight)) || 1;
    /** @type {Mark[]} Largest first. */
    this.marks = marks.toSorted((a, b) => b.r - a.r);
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
    const named = near ? visible.filter((mark) => near.marks.has(mark)) : visible;
    const leader = named.find((mark) => mark.node === focus?.node);
    this.#paintLabels(painter, leader ? [leader, ...named.filter((mark) => mark !== leader)] : named, leader);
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
      painter.curve(painter.markOnScreen(source), painter.markOnScreen(target), colour, width, this.#atlas.directed);
    }
  }

  /**
   * @param {Painter} painter
   * @param {Mark[]} marks
   * @param {Focus | null} focus
   */
  #paintMarks(painter, marks, focus) {
    for (const mark of marks.toReversed()) {
      painter.mark(mark, this.#atlas.communitiesOf(mark.node), {
        ringed: mark.node === focus?.node,
        square: this.#atlas.isSquare(mark.node),
      });
    }
  }

  /**
   * @param {Painter} painter
   * @param {Mark[]} marks Most important first.
   * @param {Mark | undefined} leader
   */
  #paintLabels(painter, marks, leader) {
    // Few names on a crowded picture, all of them on a sparse one.
    const crowded = this.#atlas.network.frames.length > 0 && painter.camera.zoom < 1.5 ? 0 : mostInCrowd;
    const named = marks.slice(0, marks.length <= mostLabels ? mostLabels : crowded);
    const { name, nameSide } = this.#atlas.network.nodes;
    painter.labels.nameCircles(
      named.map((mark) => {
        const circle = painter.markOnScreen(mark);
        return {
          circle,
          name: name[mark.node],
          bold: mark === leader,
          below: nameSide?.[mark.node] === 1,
          onLight: isLight(mark.community),
        };
      }),
    );
  }
}
