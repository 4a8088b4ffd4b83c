import { element } from "#common/dom.js";

/** A figure's unit is 0.2 mm, so this makes about 500 dots per inch. */
const pixelsPerUnit = 4;
/** Safari on a phone refuses a larger canvas. */
const mostPixels = 16_000_000;

/**
 * Renders a figure as an image for print.
 * @param {string} svg
 * @returns {Promise<Blob>}
 */
export async function pngOf(svg) {
  // The page's security policy allows images only from data URLs.
  const image = element("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();

  const viewBox = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement.getAttribute("viewBox") ?? "";
  const [, , width, height] = viewBox.split(" ").map(Number);
  const scale = Math.min(pixelsPerUnit, Math.sqrt(mostPixels / (width * height)));
  const canvas = element("canvas", { width: Math.floor(scale * width), height: Math.floor(scale * height) });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve, reject) =>
    canvas.toBlob((png) => (png ? resolve(png) : reject(new Error("This browser could not make the image.")))),
  );
}
