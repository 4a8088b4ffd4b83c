/** @import { Painter } from "#report/network/painter.js" */

const mostPlacesTried = 6;

/** Writes the communities' numbers into a whole network. Where layers have frames, a community has one in each frame. */
export class CommunityNumbers {
  /** @type {Network} */
  #network;
  /** @type {Map<string, Label>} The figure's, by region. */
  #placed = new Map();
  /** @type {Map<string, Community[]>} */
  #byColour;

  /** @param {Network} network */
  constructor(network) {
    this.#network = network;
    this.#byColour = d3.group(network.communities, ({ colour }) => colour);
    for (const label of network.labels.placed) {
      const { node, community, anchor } = label;
      if (node === null && community !== null) this.#placed.set(this.#regionOf({ community, x: anchor[0], y: anchor[1] }), label);
    }
  }

  /**
   * @param {Painter} painter
   * @param {Focus | null} focus
   * @param {Mark[]} marks Those whose communities are to be numbered.
   */
  paint(painter, focus, marks) {
    if (focus?.node !== undefined && this.#network.frames.length > 0) return this.#follow(painter, marks);
    const regions = d3.group(marks, (mark) => this.#regionOf(mark));
    const isOverview = !focus && painter.camera.zoom < 1.2;
    const written = new Set();
    for (const [region, label] of this.#placed) {
      const isWanted = !focus || regions.has(region) || label.community === focus.community;
      if (!isWanted || !(isOverview || painter.seesLabel(label))) continue;
      painter.label(label);
      written.add(region);
    }

    // Zooming or a focus makes room for the numbers that the figure lacks, and may leave one of the figure's out of view.
    if (isOverview) return;
    for (const [region, members] of regions) {
      if (!written.has(region) && (this.#placed.has(region) || this.#sharesColour(members[0].community))) this.#add(painter, members);
    }
  }

  /**
   * A node may be in another community in each frame, so each of its rings gets the number.
   * @param {Painter} painter
   * @param {Mark[]} states
   */
  #follow(painter, states) {
    for (const state of states) {
      painter.labels.addTag(this.#network.communities[state.community].label, state.community, painter.ringOf(state));
    }
  }

  /**
   * Above its highest marks, a number covers the least of its community.
   * @param {Painter} painter
   * @param {Mark[]} members
   */
  #add(painter, members) {
    const { community } = members[0];
    const visible = members.filter((mark) => painter.sees(mark));
    const highest = d3.sort(visible, (mark) => mark.y).slice(0, mostPlacesTried);
    const circles = highest.map((mark) => painter.markOnScreen(mark));
    painter.labels.addTag(this.#network.communities[community].label, community, ...circles);
  }

  /** @param {number} community */
  #sharesColour(community) {
    return this.#byColour.get(this.#network.communities[community].colour)?.length !== 1;
  }

  /**
   * A region is a community, or its part of one frame.
   * @param {Point & {community: number}} place
   */
  #regionOf({ community, x, y }) {
    const frame = this.#network.frames.findIndex(({ left, top, right, bottom }) => left <= x && x <= right && top <= y && y <= bottom);
    return `${community} ${frame}`;
  }
}
