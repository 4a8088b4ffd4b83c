import { Drawing } from "./drawing.js";
import { makeLines, makeMarks, nodeLayout } from "./node-layout.js";

/** @import { Atlas } from "../atlas.js" */

/** A community's members, laid out on their own and then fitted into its disc on the map. */
export class OpenCommunity {
  /** @type {Disc} */
  #disc;
  /** @type {Mark[]} */
  #free;
  /** @type {Mark[]} */
  #fitted;
  /** @type {() => boolean} */
  #step;

  /**
   * @param {Atlas} atlas
   * @param {Disc} disc
   */
  constructor(atlas, disc) {
    const { network } = atlas;
    const { members } = network.communities[disc.community];
    const edges = atlas.edgesOf(disc.community);
    const strongest = d3.max(members, (node) => network.nodes.strength[node]) ?? 0;
    this.#disc = disc;
    this.#free = makeMarks(network, members, { ...disc, x: 0, y: 0 }, strongest);
    this.#fitted = this.#free.map((mark) => ({ ...mark }));
    this.#step = nodeLayout(this.#free, makeLines(network, edges, this.#free), { reach: Number.POSITIVE_INFINITY, widening: 1 });
    /** @type {Drawing} */
    this.drawing = new Drawing(atlas, this.#fitted, makeLines(network, edges, this.#fitted));
    this.#fit();
  }

  step() {
    if (!this.#step()) return false;
    this.#fit();
    return true;
  }

  #fit() {
    // A few far-flung members are pulled in to the rim rather than shrinking all the others.
    const reach = d3.quantile(this.#free, 0.99, (mark) => Math.hypot(mark.x, mark.y) + mark.r) ?? 1;
    const scale = Math.min(this.#disc.r / this.#free[0].home.r, (0.94 * this.#disc.r) / reach);
    this.#free.forEach((mark, index) => {
      const r = mark.r * scale;
      const pull = Math.min(scale, (0.98 * this.#disc.r - r) / Math.hypot(mark.x, mark.y));
      Object.assign(this.#fitted[index], { x: this.#disc.x + mark.x * pull, y: this.#disc.y + mark.y * pull, r });
    });
  }
}
