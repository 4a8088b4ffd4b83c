import { Drawing } from "#report/network/drawing.js";
import { boxAround, nearest } from "#report/network/geometry.js";
import { linesOf, marksOf } from "#report/network/marks.js";

/** @import { Painter } from "#report/network/painter.js" */
/** @import { Atlas } from "#report/atlas.js" */

const mostTagged = 40;

/**
 * Every node and edge at once, each community in its own region or each layer in its own frame.
 * @implements {Scene}
 */
export class WholeNetwork {
  /** @type {Drawing} */
  #drawing;
  /** @type {Mark[][]} */
  #regions;
  /** @type {Network} */
  #network;

  /** @param {Atlas} atlas */
  constructor(atlas) {
    const { network } = atlas;
    const groups = network.communities.map((_, community) =>
      marksOf(atlas, community).filter((mark) => network.nodes.community[mark.node] === community),
    );
    const marks = groups.flat();
    const isFramed = network.frames.length > 0;
    this.#network = network;
    this.#regions = network.groupsEdges || isFramed ? [] : groups.filter((group) => group.length > 1);
    this.#drawing = new Drawing(atlas, marks, linesOf(atlas, d3.range(network.edges.source.length), marks));
    const size = isFramed ? "strength in all layers" : atlas.weighted ? "strength" : "degree";
    const frames = isFramed ? "Each frame is a layer, and a node has the same place in all. " : "";
    /** @type {string} */
    this.caption = network.groupsEdges
      ? "Edges are coloured by community. A node in several communities is a pie of their colours."
      : `${frames}Nodes are coloured by community and sized by ${size}. Grey edges join different communities.`;
  }

  /** @param {Focus | null} focus */
  bounds(focus) {
    const marks = focus ? [...this.#drawing.around(focus).marks] : this.#drawing.marks;
    const corners = (focus ? [] : this.#network.frames).flatMap(({ left, top, right, bottom }) => [
      { x: left, y: top, r: 0 },
      { x: right, y: bottom, r: 0 },
    ]);
    return boxAround([...corners, ...marks.map((mark) => ({ ...mark, r: mark.r + 18 }))]);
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
    this.#network.frames.forEach((frame, layer) => {
      painter.frame(frame, this.#network.parts[layer]);
    });
    const outlines = this.#regions.map((region) => {
      painter.fade(focus && focus.community !== region[0].community ? 0.15 : 0.5);
      return painter.hull(region);
    });
    this.#drawing.paint(painter, focus, painter.camera.moving);

    // Each region's number goes on its outer side, where the fewest edges run.
    const middle = { x: painter.camera.width / 2, y: painter.camera.height / 2 };
    this.#regions.slice(0, mostTagged).forEach(([{ community }], index) => {
      if (focus && focus.community !== community) return;
      const outwards = outlines[index].flatMap((ring) => d3.sort(ring, ({ x, y }) => -Math.hypot(x - middle.x, y - middle.y)));
      painter.labels.tag(community, outwards);
    });
  }
}
