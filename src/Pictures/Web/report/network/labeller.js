import { colourOf, nameOf } from "#report/palette.js";

export const ink = "#1b2430";
const longestLabel = 26;

/** Writes the labels of one frame so that none covers another: the most important must come first. All on the screen. */
export class Labeller {
  /** @type {CanvasRenderingContext2D} */
  #context;
  /** @type {Camera} */
  #camera;
  /** @type {Box[]} */
  #taken = [];

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Camera} camera
   */
  constructor(context, camera) {
    context.textAlign = "center";
    context.textBaseline = "middle";
    this.#context = context;
    this.#camera = camera;
  }

  /**
   * Names circles: inside if the name is short, else on the side where it hides the least. A name may cover a later circle only.
   * @param {{circle: Circle, name: string, bold: boolean, below: boolean, onLight: boolean}[]} items
   */
  nameCircles(items) {
    const squares = items.map(({ circle }) => boxAt(circle, 1.6 * circle.r, 1.6 * circle.r));
    items.forEach(({ circle, name, bold, below, onLight }, index) => {
      const { x, y, r } = circle;
      const text = shorten(name);
      const size = Math.max(9, Math.min(14, Math.round(11 * this.#camera.k)));
      const width = this.#measure(text, size, bold);
      if (text.length <= 3 && r >= 7 && width - 3 <= 1.75 * r && this.#isFree(boxAt(circle, width, size))) {
        this.#write(text, circle, onLight ? ink : "white", "");
      } else if (this.#isFree(boxAt(circle, 1, 1))) {
        const [dx, dy] = [r + width / 2, (below ? -1 : 1) * (r + 0.6 * size)];
        const sides = [
          { x, y: y - dy },
          { x, y: y + dy },
          { x: x + dx, y },
          { x: x - dx, y },
        ];
        const free = sides.map((centre) => ({ centre, box: boxAt(centre, width, 1.1 * size) })).filter(({ box }) => this.#isFree(box));
        const best = d3.least(free, ({ box }) => squares.filter((square) => overlap(box, square)).length);
        if (best) {
          this.#write(text, best.centre, ink, "rgb(255 255 255 / 85%)");
          this.#taken.push(best.box);
        }
      }
      this.#taken.push(squares[index]);
    });
  }

  /**
   * Writes a line of text if it is no wider than `room`.
   * @param {string} text
   * @param {Point} centre
   * @param {{size: number, bold: boolean, room: number}} style
   */
  fit(text, centre, { size, bold, room }) {
    const fits = this.#measure(text, size, bold) <= room;
    if (fits) this.#write(text, centre, ink, "");
    return fits;
  }

  /**
   * A community's name on a patch of its colour, at the first of the places that is free.
   * @param {number} community
   * @param {Point[]} places
   */
  tag(community, places) {
    const width = Math.max(17, this.#measure(shorten(nameOf(community)), 11, true) + 5);
    const centre = places.find((place) => this.#isFree(boxAt(place, width, 16)));
    if (!centre) return;
    this.#taken.push(boxAt(centre, width, 16));
    const context = this.#context;
    context.beginPath();
    context.roundRect(centre.x - width / 2, centre.y - 8, width, 16, 3);
    Object.assign(context, { fillStyle: "white", strokeStyle: colourOf(community), lineWidth: 1.5 });
    context.fill();
    context.stroke();
    this.#write(shorten(nameOf(community)), centre, ink, "");
  }

  /**
   * Sets the font too.
   * @param {string} text
   * @param {number} size
   * @param {boolean} bold
   */
  #measure(text, size, bold) {
    this.#context.font = `${bold ? 600 : 400} ${size}px Helvetica, Arial, "Liberation Sans", sans-serif`;
    return this.#context.measureText(text).width + 4;
  }

  /** @param {Box} box */
  #isFree(box) {
    const inView = box.left > 0 && box.top > 0 && box.right < this.#camera.width && box.bottom < this.#camera.height;
    return inView && !this.#taken.some((other) => overlap(box, other));
  }

  /**
   * @param {string} text
   * @param {Point} centre
   * @param {string} colour
   * @param {string} halo
   */
  #write(text, { x, y }, colour, halo) {
    Object.assign(this.#context, { fillStyle: colour, strokeStyle: halo, lineWidth: 3 });
    if (halo) this.#context.strokeText(text, x, y + 0.5);
    this.#context.fillText(text, x, y + 0.5);
  }
}

/** @param {string} name */
function shorten(name) {
  const letters = [...name.slice(0, 4 * longestLabel)];
  return letters.length > longestLabel ? `${letters.slice(0, longestLabel - 1).join("")}…` : name;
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
