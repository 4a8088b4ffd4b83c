import { Drawing } from "#report/network/drawing.js";
import { boxAround, nearest } from "#report/network/geometry.js";
import { linesOf, marksOf } from "#report/network/marks.js";
import { negative, neutral } from "#report/network/painter.js";
import { colourOf, shadeOf } from "#report/palette.js";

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
    const { communities, labels } = atlas.network;
    /** @type {number} */
    this.figureScale = labels.scale;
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
    const labels = this.#atlas.labelsOfCommunity.get(disc.community);
    for (const label of labels ?? []) painter.label(label);
    if (!labels && painter.camera.zoom > 1.2) {
      painter.labels.addInside(this.#atlas.network.communities[disc.community].label, painter.onScreen(disc));
    }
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
