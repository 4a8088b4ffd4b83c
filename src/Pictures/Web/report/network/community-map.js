import { count } from "#common/format.js";
import { Drawing } from "#report/network/drawing.js";
import { boxAround, nearest } from "#report/network/geometry.js";
import { linesOf, marksOf } from "#report/network/marks.js";
import { negative, neutral } from "#report/network/painter.js";
import { colourOf, nameOf, shadeOf } from "#report/palette.js";

/** @import { Painter } from "#report/network/painter.js" */
/** @import { Atlas } from "#report/atlas.js" */

/** The others appear when one of their communities is pointed at. */
const mostTies = 1000;
/** The layout sets later communities in rows, far from their ties. */
const mostArranged = 1500;

/**
 * One disc per community. A disc opens into its members when it is selected or fills enough of the screen.
 * @implements {Scene}
 */
export class CommunityMap {
  /** @type {Atlas} */
  #atlas;
  /** @type {Disc[]} */
  #discs;
  /** @type {Drawing[]} Made when first opened, and kept. */
  #drawings = [];
  /** @type {Disc[]} */
  #open = [];

  /** @param {Atlas} atlas */
  constructor(atlas) {
    const { communities, ties } = atlas.network;
    const tied = new Set(ties.flatMap((tie) => [tie.source, tie.target]));
    /** @type {string} */
    this.caption =
      `Each disc is a community, with its ${atlas.kind === "Layered" ? "state" : "node"} count; lines are its strongest ties. ` +
      `${Math.min(tied.size, mostArranged) < communities.length ? "The rows hold the smallest and those without ties. " : ""}Click or zoom in to open one.`;
    this.#atlas = atlas;
    this.#discs = communities.map(({ disc }, community) => {
      const [x, y, r] = disc ?? [];
      return { x, y, r, community };
    });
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
    const mark = this.#open.includes(disc) ? nearest(this.#contents(disc).marks, point, 3 / camera.k) : undefined;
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
      painter.circle(circle, shadeOf(disc.community, this.#open.length > 0 ? 0.8 : 0.55), outline, Math.min(1.5, circle.r / 3));
    }
    for (const disc of this.#open) {
      painter.circle(painter.onScreen(disc), shadeOf(disc.community, 0.96), colourOf(disc.community), 1.5);
      const focus = [hovered, selected].find((each) => each?.community === disc.community && each.node !== undefined);
      this.#contents(disc).paint(painter, focus ?? null, moving);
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
      if (!own && (Math.max(source, target) >= mostArranged || rank >= mostTies)) continue;
      const boldness = Math.sqrt(Math.abs(weight));
      painter.fade(own ? 0.7 : (lit === undefined ? 1 : 0.35) * (0.2 + 0.5 * boldness));
      // A negative tie bends the other way, so that it does not hide the positive one of the same pair.
      const [from, to] = (weight < 0 ? [target, source] : [source, target]).map((community) => painter.onScreen(this.#discs[community]));
      painter.curve(from, to, weight < 0 ? negative : own ? colourOf(lit) : neutral, 0.4 + 9 * Math.abs(weight) ** 0.7, false);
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
    const sized =
      r > 22 &&
      painter.labels.fit(
        r > 60 ? `${nodes} ${this.#atlas.kind === "Layered" ? "states" : "nodes"}` : nodes,
        { x, y: y + 0.65 * size },
        below,
      );
    painter.labels.fit(nameOf(disc.community), { x, y: sized ? y - 0.4 * size : y }, { size, bold: true, room: 2 * r });
  }

  /** @param {Disc} disc */
  #contents(disc) {
    if (!this.#drawings[disc.community]) {
      const marks = marksOf(this.#atlas, disc.community);
      this.#drawings[disc.community] = new Drawing(this.#atlas, marks, linesOf(this.#atlas, this.#atlas.edgesOf(disc.community), marks));
    }
    return this.#drawings[disc.community];
  }
}
