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
  /** @type {Mark[]} The main node of each community that shares its colour and has no name in the figure. */
  #untagged;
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
    const uses = d3.group(network.communities, ({ colour }) => colour);
    this.#untagged = groups
      .flatMap((group) => group.slice(0, 1))
      .filter(({ community }) => !atlas.labelsOfCommunity.has(community) && uses.get(network.communities[community].colour)?.length !== 1);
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
    this.#drawing.paint(painter, focus, painter.camera.moving);

    // These are the names of layers and of communities.
    for (const label of this.#network.labels.placed.filter(({ node }) => node === null)) {
      if (!focus || label.community === null || label.community === focus.community) painter.label(label);
    }

    // Zooming makes room for the names of the communities that the figure had none for.
    if (focus || painter.camera.zoom < 1.2) return;
    for (const mark of this.#untagged.filter((each) => painter.sees(each))) {
      painter.labels.addTag(this.#network.communities[mark.community].label, mark.community, painter.markOnScreen(mark));
    }
  }
}
