import { Drawing } from "#report/network/drawing.js";
import { boxAround, nearest } from "#report/network/geometry.js";
import { linesOf, markOf, marksOf } from "#report/network/marks.js";
import { Outside } from "#report/network/outside.js";
import { negative, neutral } from "#report/network/painter.js";
import { colourOf, shadeOf } from "#report/palette.js";

/** @import { Painter } from "#report/network/painter.js" */
/** @import { Atlas } from "#report/atlas.js" */

/** The others appear when one of their communities is pointed at. */
const mostTies = 1000;
/** The layout sets later communities in rows, far from their ties. */
const mostArranged = 1500;
/** How far the view reaches from a selected node, in the layout's units. It reaches further in a very large disc. */
const shortestReach = 120;
const longestReach = 400;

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
  /** @type {{ focus: Focus, outside: Outside } | null} Of the node that was last selected. */
  #lastOutside = null;
  /** @type {Mark[]} Those that the selection has brought out in other discs. */
  #outsideMarks = [];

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
    if (!focus) return boxAround(this.#discs);
    const disc = this.#discs.at(focus.community);
    const reach = focus.wide ? (this.#outsideOf(focus)?.reach ?? []) : [];
    if (reach.length > 1) {
      // The margin has room for the outermost names.
      const { left, top, right, bottom } = boxAround(reach);
      const margin = shortestReach / 2 + 0.05 * Math.max(right - left, bottom - top);
      return { left: left - margin, top: top - margin, right: right + margin, bottom: bottom + margin };
    }
    if (!disc) return boxAround(this.#discs);
    const { community, node } = focus;
    const mark = node === undefined ? undefined : this.#markOf({ community, node });
    if (!mark) return boxAround([disc]);

    // The node is in the middle, with as many of its own community's neighbours as a close view allows.
    const { marks } = this.#contents(disc).around(focus, false);
    const farthest = d3.max(marks, ({ x, y, r }) => Math.hypot(x - mark.x, y - mark.y) + r + 18) ?? 0;
    return boxAround([{ ...mark, r: Math.max(shortestReach, Math.min(Math.max(longestReach, 0.4 * disc.r), farthest)) }]);
  }

  /**
   * @param {Point} point
   * @param {Camera} camera
   */
  pick(point, camera) {
    const broughtOut = nearest(this.#outsideMarks, point, 5 / camera.k);
    if (broughtOut) return { community: broughtOut.community, node: broughtOut.node };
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

    // A selected node's own edges take the place of the communities' ties.
    const outside = selected && this.#outsideOf(selected);
    this.#outsideMarks = outside ? [...outside.own, ...outside.neighbours] : [];
    if (!outside) this.#paintTies(painter, lit);
    painter.fade(1);
    for (const disc of closed) {
      const circle = painter.onScreen(disc);
      const outline = disc.community === lit ? shadeOf(disc.community, -0.4) : colourOf(disc.community);
      painter.circle(circle, shadeOf(disc.community, this.#open.length > 0 ? 0.8 : 0.55), outline, Math.min(1.5, circle.r / 3));
    }
    for (const disc of this.#open) {
      painter.circle(painter.onScreen(disc), shadeOf(disc.community, 0.96), colourOf(disc.community), 1.5);
    }
    outside?.paintLines(painter);
    for (const disc of this.#open) {
      const isHovered = hovered?.community === disc.community && hovered.node !== undefined;
      this.#contents(disc).paint(painter, isHovered ? hovered : outside ? selected : null, moving);
    }

    // A disc's own label would cover the nodes that are brought out in it, so it is named at its rim if there is room.
    const occupied = new Set(this.#outsideMarks.map((mark) => mark.community));
    for (const disc of closed.filter(({ community }) => !occupied.has(community))) this.#label(painter, disc);
    outside?.paintMarks(painter);
    for (const disc of closed.filter(({ community }) => occupied.has(community))) {
      painter.labels.addBeside(`community ${this.#atlas.network.communities[disc.community].label}`, painter.onScreen(disc));
    }
    for (const disc of this.#open) {
      // The tag lies across the rim, so that it is in view when the disc fills the canvas.
      const circle = painter.onScreen(disc);
      painter.labels.addTag(this.#atlas.network.communities[disc.community].label, disc.community, { ...circle, r: circle.r - 8 });
    }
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

  /**
   * Null for a whole community.
   * @param {Focus} focus
   */
  #outsideOf(focus) {
    const { community, node } = focus;
    if (node === undefined) return null;
    if (this.#lastOutside?.focus !== focus) {
      const outside = new Outside(this.#atlas, { community, node }, this.#discs, (member) => this.#markOf(member));
      this.#lastOutside = { focus, outside };
    }
    return this.#lastOutside.outside;
  }

  /** @param {NodeFocus} focus */
  #markOf({ community, node }) {
    const rank = this.#atlas.network.communities.at(community)?.members.indexOf(node) ?? -1;
    return rank < 0 ? undefined : markOf(this.#atlas, community, rank);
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
