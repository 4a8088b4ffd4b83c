import { colourOf } from "#report/palette.js";

export const ink = "#1b2430";
/** Text grows with the zoom until it is this much larger than in the figure. */
const largestText = 1.25;
const extraSize = 11;

/**
 * Writes the labels of one frame. The figure's own come placed. Others are added where zooming or a selection has made room,
 * so the most important must come first.
 */
export class Labeller {
  /** @type {CanvasRenderingContext2D} */
  #context;
  /** @type {Camera} */
  #camera;
  /** @type {number} From the figure's units to the screen's. */
  #scale;
  /** @type {Box[]} */
  #taken = [];

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Camera} camera
   * @param {number} magnification Of the layout, relative to the figure.
   */
  constructor(context, camera, magnification) {
    this.#context = context;
    this.#camera = camera;
    this.#scale = Math.min(largestText, magnification);
  }

  /**
   * Writes a label where the figure has it.
   * @param {Label} label
   * @param {Circle} anchor The label's own, on the screen.
   */
  write(label, anchor) {
    const { x, y } = this.#placeOf(label, anchor);
    const size = this.#scale * label.size;
    const width = this.#measure(label.text, size, label.bold);
    if (label.frame && label.community !== null) {
      const [wide, high] = label.frame.map((length) => this.#scale * length);
      this.#frame({ x, y }, wide, high, label.community);
    }
    const middle = x + { start: width / 2, center: 0, end: -width / 2 }[label.align];
    this.#fill(label.text, { x: middle, y }, width, size, label.colour ?? ink, label.halo);
  }

  /**
   * @param {Label} label One of the figure's.
   * @param {Circle} anchor The label's own, on the screen.
   */
  isInView(label, anchor) {
    const size = this.#scale * label.size;
    return this.#holds(boxAt(this.#placeOf(label, anchor), this.#measure(label.text, size, label.bold), size));
  }

  /**
   * Adds a name above a mark, or else below it, if there is room. Later names keep clear of that mark.
   * @param {string} text
   * @param {Circle} mark On the screen.
   */
  addBeside(text, { x, y, r }) {
    const width = this.#measure(text, extraSize, false);
    const places = [-1, 1].map((side) => ({ x, y: y + side * (r + 0.6 * extraSize) }));
    const place = places.find((centre) => !this.#taken.some((box) => overlap(box, boxAt(centre, width, extraSize))));
    if (place) this.#fill(text, place, width, extraSize, ink, true);
    this.#taken.push(boxAt({ x, y }, 1.6 * r, 1.6 * r));
  }

  /**
   * Adds a name inside a disc, if it fits.
   * @param {string} text
   * @param {Circle} disc On the screen.
   */
  addInside(text, disc) {
    if (2 * disc.r < extraSize) return;
    const width = this.#measure(text, extraSize, true);
    if (width + 4 <= 2 * disc.r) this.#fill(text, disc, width, extraSize, ink, false);
  }

  /**
   * Adds a community's name in a frame of its colour, above or below the first circle that has room in view.
   * @param {string} text
   * @param {number} community
   * @param {Circle[]} circles On the screen.
   */
  addTag(text, community, ...circles) {
    const width = this.#measure(text, extraSize, true);
    const [wide, high] = [width + 8, extraSize + 5];
    const place = circles
      .flatMap(({ x, y, r }) => [-1, 1].map((side) => ({ x, y: y + side * (r + high / 2) })))
      .filter((centre) => this.#holds(boxAt(centre, wide, high)))
      .find((centre) => !this.#taken.some((box) => overlap(box, boxAt(centre, wide, high))));
    if (!place) return;
    this.#frame(place, wide, high, community);
    this.#fill(text, place, width, extraSize, ink, false);
  }

  /**
   * @param {Label} label
   * @param {Circle} anchor
   * @returns {Point}
   */
  #placeOf(label, anchor) {
    const [dx, dy] = label.offset.map((offset) => Math.sign(offset) * anchor.r + this.#scale * offset);
    return { x: anchor.x + dx, y: anchor.y + dy };
  }

  /** @param {Box} box */
  #holds({ left, top, right, bottom }) {
    return left >= 0 && top >= 0 && right <= this.#camera.width && bottom <= this.#camera.height;
  }

  /**
   * @param {Point} centre
   * @param {number} width
   * @param {number} height
   * @param {number} community
   */
  #frame(centre, width, height, community) {
    const context = this.#context;
    Object.assign(context, { fillStyle: "white", strokeStyle: colourOf(community), lineWidth: 1.5 });
    context.setLineDash([]);
    context.beginPath();
    context.roundRect(centre.x - width / 2, centre.y - height / 2, width, height, 3);
    context.fill();
    context.stroke();
    this.#taken.push(boxAt(centre, width, height));
  }

  /**
   * Sets the font too.
   * @param {string} text
   * @param {number} size
   * @param {boolean} bold
   */
  #measure(text, size, bold) {
    this.#context.font = `${bold ? "bold" : "normal"} ${size}px Helvetica, Arial, "Liberation Sans", sans-serif`;
    return this.#context.measureText(text).width;
  }

  /**
   * @param {string} text
   * @param {Point} centre
   * @param {number} width
   * @param {number} size
   * @param {string} colour
   * @param {boolean} halo
   */
  #fill(text, centre, width, size, colour, halo) {
    const context = this.#context;
    Object.assign(context, { textAlign: "center", fillStyle: colour, strokeStyle: "rgb(255 255 255 / 85%)", lineWidth: 2.6 });
    if (halo) context.strokeText(text, centre.x, centre.y + 0.35 * size);
    context.fillText(text, centre.x, centre.y + 0.35 * size);
    this.#taken.push(boxAt(centre, width + 4, 1.1 * size));
  }
}

/**
 * @param {Point} centre
 * @param {number} width
 * @param {number} height
 * @returns {Box}
 */
function boxAt({ x, y }, width, height) {
  return { left: x - width / 2, right: x + width / 2, top: y - height / 2, bottom: y + height / 2 };
}

/**
 * @param {Box} a
 * @param {Box} b
 */
function overlap(a, b) {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}
