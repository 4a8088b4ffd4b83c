import { count } from "../../common/format.js";
import { colourOf, shadeOf } from "../palette.js";
import { mostSimulated, placeCommunities } from "./community-layout.js";
import { boxAround, nearest } from "./geometry.js";
import { OpenCommunity } from "./open-community.js";
import { neutral } from "./painter.js";

/** @import { Painter } from "./painter.js" */
/** @import { Atlas } from "../atlas.js" */

/** The others appear when one of their communities is pointed at. */
const mostTies = 1000;

/**
 * One disc per community. A disc opens into its members when it is selected or fills enough of the screen.
 * @implements {Scene}
 */
export class CommunityMap {
  /** @type {Atlas} */
  #atlas;
  /** @type {Disc[]} */
  #discs;
  /** @type {OpenCommunity[]} Laid out when first opened, and kept. */
  #laidOut = [];
  /** @type {Disc[]} */
  #open = [];

  /** @param {Atlas} atlas */
  constructor(atlas) {
    const { communities, ties } = atlas.network;
    const tied = new Set(ties.flatMap((tie) => [tie.source, tie.target]));
    /** @type {string} */
    this.caption =
      "Each disc is a community, with its number and node count; lines are its strongest ties. " +
      `${Math.min(tied.size, mostSimulated) < communities.length ? "The rows hold the smallest and those without ties. " : ""}Click or zoom in to open one.`;
    this.#atlas = atlas;
    this.#discs = placeCommunities(
      communities.map((community) => community.nodeCount),
      ties,
      0.38,
    );
  }

  step() {
    return this.#open.some((disc) => this.#contents(disc).step());
  }

  /** @param {Focus | null} focus */
  bounds(focus) {
    return boxAround(focus ? [this.#discs[focus.community]] : this.#discs);
  }

  /**
   * @param {Point} point
   * @param {Camera} camera
   */
  pick(point, camera) {
    const disc = nearest(this.#discs, point, 2 / camera.k);
    if (!disc) return null;
    const mark = this.#open.includes(disc) ? nearest(this.#contents(disc).drawing.marks, point, 3 / camera.k) : undefined;
    return { community: disc.community, node: mark?.node };
  }

  /**
   * @param {Painter} painter
   * @param {Focus | null} selected
   * @param {Focus | null} hovered
   */
  paint(painter, selected, hovered) {
    const visible = this.#discs.filter((disc) => painter.sees(disc));
    const { k, zoom, width, height, moving } = painter.camera;
    /** @param {Circle} circle */
    const isNear = ({ x, y, r }) =>
      zoom > 1.5 && (k > 1.2 || (r > 0.38 * Math.min(width, height) && Math.hypot(x - width / 2, y - height / 2) < 1.3 * r));
    this.#open = visible.filter((disc) => disc.community === selected?.community || isNear(painter.onScreen(disc)));
    const closed = visible.filter((disc) => !this.#open.includes(disc));
    const lit = (hovered ?? selected)?.community;

    this.#paintTies(painter, lit);
    painter.fade(1);
    for (const disc of closed) {
      const circle = painter.onScreen(disc);
      const outline = disc.community === lit ? shadeOf(disc.community, -0.4) : colourOf(disc.community);
      painter.circle(circle, shadeOf(disc.community, this.#open.length > 0 ? 0.75 : 0.35), outline, Math.min(1.5, circle.r / 3));
    }
    for (const disc of this.#open) {
      painter.circle(painter.onScreen(disc), shadeOf(disc.community, 0.96), colourOf(disc.community), 1.5);
      const focus = [hovered, selected].find((each) => each?.community === disc.community && each.node !== undefined);
      this.#contents(disc).drawing.paint(painter, focus ?? null, moving);
    }
    for (const disc of closed) this.#label(painter, disc);
  }

  /**
   * @param {Painter} painter
   * @param {number | undefined} lit
   */
  #paintTies(painter, lit) {
    for (const [rank, { source, target, weight }] of this.#atlas.network.ties.entries()) {
      const own = source === lit || target === lit;
      if (!own && (Math.max(source, target) >= mostSimulated || rank >= mostTies)) continue;
      const boldness = Math.sqrt(weight);
      painter.fade(own ? 0.7 : (lit === undefined ? 1 : 0.35) * (0.2 + 0.5 * boldness));
      const [from, to] = [source, target].map((community) => painter.onScreen(this.#discs[community]));
      painter.curve(from, to, own ? colourOf(lit) : neutral, 0.4 + 9 * weight ** 0.7, false);
    }
  }

  /**
   * @param {Painter} painter
   * @param {Disc} disc
   */
  #label(painter, disc) {
    const { x, y, r } = painter.onScreen(disc);
    if (r < 8) return;
    const nodes = count(this.#atlas.network.communities[disc.community].nodeCount);
    const size = Math.round(Math.min(18, 7 + r / 4));
    const below = { size: Math.max(10, size - 6), bold: false, room: 1.8 * r };
    const sized = r > 22 && painter.labels.fit(r > 60 ? `${nodes} nodes` : nodes, { x, y: y + 0.65 * size }, below);
    painter.labels.fit(String(disc.community), { x, y: sized ? y - 0.4 * size : y }, { size, bold: true, room: 2 * r });
  }

  /** @param {Disc} disc */
  #contents(disc) {
    this.#laidOut[disc.community] ??= new OpenCommunity(this.#atlas, disc);
    return this.#laidOut[disc.community];
  }
}
