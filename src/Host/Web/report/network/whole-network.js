import { placeCommunities, spacing } from "./community-layout.js";
import { Drawing } from "./drawing.js";
import { boxAround, nearest } from "./geometry.js";
import { makeLines, makeMarks, nodeLayout } from "./node-layout.js";

/** @import { Painter } from "./painter.js" */
/** @import { Atlas } from "../atlas.js" */

const mostTagged = 40;

/**
 * Every node and edge at once, each community in its own region.
 * @implements {Scene}
 */
export class WholeNetwork {
  /** @type {Drawing} */
  #drawing;
  /** @type {Mark[][]} */
  #regions;

  /** @param {Atlas} atlas */
  constructor(atlas) {
    const { network } = atlas;
    const residents = network.communities.map(({ members }, community) =>
      members.filter((node) => network.nodes.community[node] === community),
    );
    const counts = residents.map((nodes) => nodes.length);
    const strongest = d3.max(network.nodes.strength) ?? 0;
    const groups = placeCommunities(counts, network.ties, 0.1).map((disc) =>
      makeMarks(network, residents[disc.community], disc, strongest),
    );
    const marks = groups.flat();
    const lines = makeLines(network, d3.range(network.edges.source.length), marks);
    this.#regions = network.groupsEdges ? [] : groups.filter((group) => group.length > 1);
    this.#drawing = new Drawing(atlas, marks, lines);
    // Names are wider than they are tall, so the nodes get more room sideways.
    /** @type {() => boolean} */
    this.step = nodeLayout(marks, lines, { reach: 2 * spacing * Math.sqrt(d3.max(counts) ?? 1), widening: 1.25 });
    /** @type {string} */
    this.caption = network.groupsEdges
      ? "Edges are coloured by community. A node in several communities is a pie of their colours."
      : `Nodes are coloured by community and sized by ${atlas.weighted ? "strength" : "degree"}. Grey edges join different communities.`;
  }

  /** @param {Focus | null} focus */
  bounds(focus) {
    const marks = focus ? [...this.#drawing.around(focus).marks] : this.#drawing.marks;
    return boxAround(marks.map((mark) => ({ ...mark, r: mark.r + 14 })));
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
    const outlines = this.#regions.map((region) => {
      painter.fade(focus && focus.community !== region[0].community ? 0.15 : 0.5);
      return painter.hull(region);
    });
    this.#drawing.paint(painter, focus, painter.camera.moving);

    // Each region's number goes on its outer side, where the fewest edges run.
    const middle = { x: painter.camera.width / 2, y: painter.camera.height / 2 };
    this.#regions.slice(0, mostTagged).forEach(([{ community }], index) => {
      if (focus && focus.community !== community) return;
      const outwards = d3.sort(outlines[index], ({ x, y }) => -Math.hypot(x - middle.x, y - middle.y));
      painter.labels.tag(community, outwards);
    });
  }
}
