import { count } from "../../common/format.js";
import { colourOf, shadeOf } from "../palette.js";
import { placeCommunities } from "./community-layout.js";
import { boxAround, nearest } from "./geometry.js";
import { OpenCommunity } from "./open-community.js";
import { neutral } from "./painter.js";

/** @import { Painter } from "./painter.js" */
/** @import { Atlas } from "../atlas.js" */

/**
 * One disc per community. A disc opens into its members when it is selected or fills enough of the screen.
 * @implements {Scene}
 */
export class CommunityMap {
  caption = "Each disc is a community, its area in proportion to its nodes; lines are its strongest ties. Click or zoom in to open one.";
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
    /** @param {Disc} disc */
    const isNear = (disc) => zoom > 1.5 && (disc.r * k > 0.38 * Math.min(width, height) || k > 1.2);
    this.#open = visible.filter((disc) => disc.community === selected?.community || isNear(disc));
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
    for (const { source, target, weight } of this.#atlas.network.ties) {
      const own = source === lit || target === lit;
      const boldness = Math.sqrt(weight);
      painter.fade(own ? 0.7 : (lit === undefined ? 1 : 0.35) * (0.12 + 0.45 * boldness));
      const [from, to] = [source, target].map((community) => painter.onScreen(this.#discs[community]));
      painter.curve(from, to, own ? colourOf(lit) : neutral, 0.4 + 8 * weight ** 0.75, false);
    }
  }

  /**
   * @param {Painter} painter
   * @param {Disc} disc
   */
  #label(painter, disc) {
    const { x, y, r } = painter.onScreen(disc);
    if (r < 8) return;
    const { communities, nodes } = this.#atlas.network;
    const { members, nodeCount } = communities[disc.community];
    const size = Math.round(Math.min(18, 7 + r / 4));
    const style = { size: Math.max(10, size - 5), halo: "transparent", widest: 1.85 * r };
    const roomy = r > 24;
    painter.label(String(disc.community), { x, y: roomy ? y - 0.4 * size : y }, { ...style, size, bold: true });
    if (!roomy) return;
    painter.label(`${count(nodeCount)} ${r > 36 ? "nodes" : ""}`.trim(), { x, y: y + 0.7 * size }, style);
    if (r > 60) painter.label(nodes.name[members[0]], { x, y: y + 1.7 * size }, style);
  }

  /** @param {Disc} disc */
  #contents(disc) {
    this.#laidOut[disc.community] ??= new OpenCommunity(this.#atlas, disc);
    return this.#laidOut[disc.community];
  }
}
