import { Painter } from "#report/network/painter.js";

const margin = 10;
const closestFit = 2.6;
const printDensity = 3;

/** Shows a scene on a canvas, and turns the pointer into zooming, hovering and selecting. */
export class Viewer {
  /** @type {(focus: Focus | null, at: Point) => void} */
  onHover = () => {};
  /** @type {(focus: Focus | null) => void} */
  onSelect = () => {};

  /** @type {HTMLCanvasElement} */
  #canvas;
  /** @type {Scene} */
  #scene;
  /** @type {import("d3").ZoomBehavior<HTMLCanvasElement, unknown>} */
  #zoom = d3.zoom();
  /** @type {Focus | null} */
  #selected = null;
  /** @type {Focus | null} */
  #hovered = null;
  /** Until the reader moves the camera, it keeps the selection or the whole scene in view. */
  #following = true;
  #zooming = false;
  #frameRequested = false;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Scene} scene
   */
  constructor(canvas, scene) {
    this.#canvas = canvas;
    this.#scene = scene;
    this.#zoom.on("start zoom end", (/** @type {import("d3").D3ZoomEvent<HTMLCanvasElement, unknown>} */ event) => {
      if (event.type === "zoom" && event.sourceEvent) this.#following = false;
      this.#zooming = event.type === "zoom" || (event.type === "start" && !event.sourceEvent);
      this.#redraw();
    });
    d3.select(canvas).call(this.#zoom).on("dblclick.zoom", null);
    canvas.addEventListener("pointermove", (event) => this.#hover(this.#zooming ? null : this.#pick(event), event));
    canvas.addEventListener("pointerleave", (event) => this.#hover(null, event));
    canvas.addEventListener("click", (event) => {
      const focus = this.#pick(event);
      this.select(focus, focus !== null && focus.node === undefined && focus.community !== this.#selected?.community);
    });
    new ResizeObserver(() => this.#follow()).observe(canvas);
    addEventListener("beforeprint", () => this.#frame(printDensity));
  }

  /**
   * @param {Focus | null} focus
   * @param {boolean} travel Whether to move the camera to it, or to the overview when there is no focus.
   */
  select(focus, travel) {
    this.#selected = focus;
    this.#hovered = null;
    this.#following = travel;
    this.onSelect(focus);
    if (travel) this.#zoom.transform(this.#transition(), this.#framing(focus));
    this.#redraw();
  }

  /** @param {number} factor */
  magnify(factor) {
    this.#following = false;
    this.#zoom.scaleBy(this.#transition(), factor);
  }

  #transition() {
    this.#zooming = true;
    this.#redraw();
    return d3
      .select(this.#canvas)
      .transition()
      .duration(matchMedia("(prefers-reduced-motion)").matches ? 0 : 450);
  }

  /** @param {Focus | null} focus */
  #framing(focus) {
    const { left, top, right, bottom } = this.#scene.bounds(focus);
    const { clientWidth: width, clientHeight: height } = this.#canvas;
    const k = Math.max(1e-6, Math.min(closestFit, (width - 2 * margin) / (right - left), (height - 2 * margin) / (bottom - top)));
    return d3.zoomIdentity.translate((width - k * (left + right)) / 2, (height - k * (top + bottom)) / 2).scale(k);
  }

  #follow() {
    this.#zoom.scaleExtent([this.#framing(null).k / 2, 4 * closestFit]);
    if (this.#following && !this.#zooming) this.#zoom.transform(d3.select(this.#canvas), this.#framing(this.#selected));
    this.#redraw();
  }

  /**
   * @param {boolean} moving
   * @returns {Camera}
   */
  #camera(moving) {
    const { x, y, k } = d3.zoomTransform(this.#canvas);
    return { x, y, k, width: this.#canvas.clientWidth, height: this.#canvas.clientHeight, zoom: k / this.#framing(null).k, moving };
  }

  /** @param {MouseEvent} event */
  #pick(event) {
    const [x, y] = d3.zoomTransform(this.#canvas).invert([event.offsetX, event.offsetY]);
    return this.#scene.pick({ x, y }, this.#camera(false));
  }

  /**
   * @param {Focus | null} focus
   * @param {MouseEvent} event
   */
  #hover(focus, event) {
    this.onHover(focus, { x: event.offsetX, y: event.offsetY });
    if (focus?.community === this.#hovered?.community && focus?.node === this.#hovered?.node) return;
    this.#hovered = focus;
    this.#canvas.style.cursor = focus ? "pointer" : "";
    this.#redraw();
  }

  #redraw() {
    if (this.#frameRequested) return;
    this.#frameRequested = true;
    this.#canvas.ariaBusy = "true";
    requestAnimationFrame(() => this.#frame());
  }

  /** @param {number} density Pixels per CSS pixel. */
  #frame(density = devicePixelRatio) {
    this.#scene.paint(
      new Painter(this.#canvas, this.#camera(this.#zooming), density, this.#scene.figureScale),
      this.#selected,
      this.#hovered,
    );
    this.#frameRequested = false;
    this.#canvas.ariaBusy = String(this.#zooming);
  }
}
