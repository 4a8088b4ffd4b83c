import { CommunityNumbers } from "#report/network/community-numbers.js";
import { Drawing } from "#report/network/drawing.js";
import { boxAround, nearest } from "#report/network/geometry.js";
import { linesOf, marksOf } from "#report/network/marks.js";

/** @import { Painter } from "#report/network/painter.js" */
/** @import { Atlas } from "#report/atlas.js" */

/**
 * Every node and edge at once, each community in its own region or each layer in its own frame.
 * @implements {Scene}
 */
export class WholeNetwork {
  /** @type {Drawing} */
  #drawing;
  /** @type {Mark[][]} */
  #regions;
  /** @type {CommunityNumbers} */
  #numbers;
  /** @type {Network} */
  #network;

  /** @param {Atlas} atlas */
  constructor(atlas) {
    const { network } = atlas;
    const groups = network.communities.map((_, community) =>
      marksOf(atlas, community).filter((mark) => network.nodes.community[mark.node] === community),
    );
    const turns = new Map(network.labels.order.map((node, turn) => [node, turn]));
    const marks = d3.sort(groups.flat(), (mark) => turns.get(mark.node));
    this.#network = network;
    this.#regions = network.groupsEdges || network.frames.length > 0 ? [] : groups.filter((group) => group.length > 1);
    this.#numbers = new CommunityNumbers(network);
    this.#drawing = new Drawing(atlas, marks, linesOf(atlas, d3.range(network.edges.source.length), marks));
    /** @type {number} */
    this.figureScale = network.labels.scale;
  }

  /** @param {Focus | null} focus */
  bounds(focus) {
    if (!focus) return this.#network.labels.content;
    const { own, marks } = this.#drawing.around(focus, focus.wide ?? false);
    // A node's marks in several frames are seen with the frames' names.
    if (focus.wide && own.length > 1 && this.#network.frames.length > 0) return this.#network.labels.content;
    return boxAround([...marks].map((mark) => ({ ...mark, r: mark.r + 18 })));
  }

  /**
   * @param {Point} point
   * @param {Camera} camera
   */
  pick(point, camera) {
    const mark = nearest(this.#drawing.marks, point, 4 / camera.k);
    return mark ? { community: mark.community, node: mark.node } : null;
  }

  /**
   * @param {Painter} painter
   * @param {Focus | null} selected
   * @param {Focus | null} hovered
   */
  paint(painter, selected, hovered) {
    const focus = hovered ?? selected;
    for (const frame of this.#network.frames) painter.frame(frame);
    for (const region of this.#regions) {
      painter.fade(focus && focus.community !== region[0].community ? 0.15 : 0.5);
      painter.hull(region);
    }
    this.#drawing.paint(painter, focus, painter.camera.moving, () => this.#numbers.paint(painter, focus, this.#marksToNumber(focus)));

    // These are the names of layers.
    for (const label of this.#network.labels.placed) {
      if (label.node === null && label.community === null) painter.label(label);
    }
  }

  /**
   * A node's neighbours get numbers too, but not in frames, which are too small, or where the communities are of edges.
   * @param {Focus | null} focus
   */
  #marksToNumber(focus) {
    if (!focus) return this.#drawing.marks;
    const { own, marks } = this.#drawing.around(focus, true);
    return focus.node === undefined || this.#network.frames.length > 0 || this.#network.groupsEdges ? own : [...marks];
  }
}
