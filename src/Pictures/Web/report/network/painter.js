import { ink, Labeller } from "#report/network/labeller.js";
import { colourOf, shadeOf } from "#report/palette.js";

export const neutral = "#7f8a99";
/** Lines of this colour are dashed too. */
export const negative = "#b2182b";
const bend = 0.11;

/** Draws one frame on a canvas. Shapes are given in layout coordinates. */
export class Painter {
  /** @type {CanvasRenderingContext2D} */
  #context;
  /** @type {Set<string>} The places of the marks that have a name already. */
  #named = new Set();

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Camera} camera
   * @param {number} density Pixels per CSS pixel.
   * @param {number} figureScale
   */
  constructor(canvas, camera, density, figureScale) {
    const context = canvas.getContext("2d");
    if (!context) throw new Error("This browser cannot draw on a canvas.");
    canvas.width = Math.round(camera.width * density);
    canvas.height = Math.round(camera.height * density);
    context.scale(density, density);
    context.fillStyle = "white";
    context.fillRect(0, 0, camera.width, camera.height);
    context.lineJoin = "round";
    this.#context = context;
    /** @type {Camera} */
    this.camera = camera;
    /** @type {Labeller} */
    this.labels = new Labeller(context, camera, camera.k / figureScale);
  }

  /**
   * @param {Circle} circle
   * @returns {Circle}
   */
  onScreen({ x, y, r }) {
    const { camera } = this;
    return { x: x * camera.k + camera.x, y: y * camera.k + camera.y, r: r * camera.k };
  }

  /** @param {Circle} circle */
  sees(circle) {
    const { x, y, r } = this.onScreen(circle);
    return x + r > 0 && y + r > 0 && x - r < this.camera.width && y - r < this.camera.height;
  }

  /**
   * Marks stop growing with the zoom, so that zooming in makes room between them.
   * @param {Circle & { least?: number }} mark
   * @returns {Circle}
   */
  markOnScreen(mark) {
    const { x, y, r } = this.onScreen(mark);
    return { x, y, r: Math.max(mark.least ?? 1.2, Math.min(r, 4.2 * Math.sqrt(r), 30)) };
  }

  /**
   * The ring around a highlighted mark, on the screen.
   * @param {Mark} mark
   * @returns {Circle}
   */
  ringOf(mark) {
    const { x, y, r } = this.markOnScreen(mark);
    return { x, y, r: Math.max(6, r + 3) };
  }

  /** @param {Label} label One of the figure's. */
  label(label) {
    this.labels.write(label, this.#anchorOf(label));
  }

  /** @param {Label} label One of the figure's. */
  seesLabel(label) {
    return this.labels.isInView(label, this.#anchorOf(label));
  }

  /** @param {Label} label */
  #anchorOf({ node, anchor: [x, y, r] }) {
    return node !== null && r > 0 ? this.markOnScreen({ x, y, r }) : this.onScreen({ x, y, r });
  }

  /**
   * Adds a node's name beside its mark, once, if there is room.
   * @param {Mark} mark
   * @param {string} text
   * @param {boolean} isHighlighted
   */
  name(mark, text, isHighlighted) {
    const place = `${mark.community} ${mark.node}`;
    if (this.#named.has(place)) return;
    this.#named.add(place);
    this.labels.addBeside(text, isHighlighted ? this.ringOf(mark) : this.markOnScreen(mark));
  }

  /**
   * Rings the selected node, so that it stands out however small it is.
   * @param {Mark} mark
   */
  highlight(mark) {
    const ring = this.ringOf(mark);
    this.circle(ring, "", "white", 4);
    this.circle(ring, "", ink, 2);
  }

  /** @param {number} opacity Of what is drawn next. */
  fade(opacity) {
    this.#context.globalAlpha = opacity;
  }

  /**
   * @param {Circle} circle On the screen.
   * @param {string} fill
   * @param {string} stroke
   * @param {number} width
   */
  circle({ x, y, r }, fill, stroke, width) {
    this.#context.beginPath();
    this.#context.arc(x, y, r, 0, 2 * Math.PI);
    this.#finish(fill, stroke, width);
  }

  /**
   * A node, as a pie when it belongs to several communities.
   * @param {Mark} mark
   * @param {number[]} communities
   * @param {{ring: number, square: boolean}} style The ring is a width, or 0.
   */
  mark(mark, communities, { ring, square }) {
    const circle = this.markOnScreen(mark);
    const context = this.#context;
    const slice = (2 * Math.PI) / communities.length;
    if (communities.length > 1) {
      communities.forEach((community, index) => {
        context.beginPath();
        context.moveTo(circle.x, circle.y);
        context.arc(circle.x, circle.y, circle.r, index * slice, (index + 1) * slice);
        this.#finish(colourOf(community), "", 0);
      });
    }
    const fill = communities.length > 1 ? "" : colourOf(mark.community);
    const half = 0.886 * circle.r;
    context.beginPath();
    if (square) context.rect(circle.x - half, circle.y - half, 2 * half, 2 * half);
    else context.arc(circle.x, circle.y, circle.r, 0, 2 * Math.PI);
    this.#finish(fill, ring ? ink : "white", ring || Math.min(1.2, circle.r / 4));
  }

  /**
   * A layer's frame.
   * @param {Box} box
   */
  frame({ left, top, right, bottom }) {
    const { x, y } = this.onScreen({ x: left, y: top, r: 0 });
    const [width, height] = [(right - left) * this.camera.k, (bottom - top) * this.camera.k];
    this.#context.beginPath();
    this.#context.roundRect(x, y, width, height, 4);
    this.#finish("", "#ccd0d6", 1);
  }

  /**
   * A soft outline around a community's marks.
   * @param {Mark[]} marks
   */
  hull(marks) {
    const rim = marks.flatMap((mark) => {
      const { x, y, r } = this.onScreen({ ...mark, r: mark.r + 10 });
      return d3.range(0, 2 * Math.PI, Math.PI / 8).map((angle) => pair(x + r * Math.cos(angle), y + r * Math.sin(angle)));
    });
    const corners = d3.polygonHull(rim) ?? [];
    this.#context.beginPath();
    d3.line().curve(d3.curveCatmullRomClosed).context(this.#context)(corners);
    this.#finish(shadeOf(marks[0].community, 0.8), "", 0);
  }

  /**
   * A gentle curve between two circles on the screen, or a loop when they are one.
   * @param {Circle} from
   * @param {Circle} to
   * @param {string} colour
   * @param {number} width
   * @param {boolean} arrow
   */
  curve(from, to, colour, width, arrow) {
    if (from.x === to.x && from.y === to.y) {
      this.circle({ x: from.x + 0.8 * from.r, y: from.y - 0.8 * from.r, r: 0.7 * from.r }, "", colour, width);
      return;
    }
    const context = this.#context;
    const via = { x: (from.x + to.x) / 2 + bend * (to.y - from.y), y: (from.y + to.y) / 2 - bend * (to.x - from.x) };
    context.beginPath();
    context.moveTo(from.x, from.y);
    context.quadraticCurveTo(via.x, via.y, to.x, to.y);
    this.#finish("", colour, width);
    if (!arrow) return;
    const back = Math.atan2(via.y - to.y, via.x - to.x);
    const tip = { x: to.x + to.r * Math.cos(back), y: to.y + to.r * Math.sin(back) };
    const length = Math.min(5 + 2 * width, 2 + 1.2 * to.r);
    context.beginPath();
    context.moveTo(tip.x, tip.y);
    for (const side of [-0.4, 0.4]) context.lineTo(tip.x + length * Math.cos(back + side), tip.y + length * Math.sin(back + side));
    this.#finish(colour, "", 0);
  }

  /**
   * @param {string} fill
   * @param {string} stroke
   * @param {number} width
   */
  #finish(fill, stroke, width) {
    const context = this.#context;
    if (fill) {
      context.fillStyle = fill;
      context.fill();
    }
    if (stroke) {
      context.strokeStyle = stroke;
      context.lineWidth = width;
      context.setLineDash(stroke === negative ? [5, 4] : []);
      context.stroke();
    }
  }
}

/**
 * @param {number} x
 * @param {number} y
 * @returns {[number, number]}
 */
function pair(x, y) {
  return [x, y];
}
