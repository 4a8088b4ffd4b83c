// Copies the pinned libraries into the source tree, so that building needs no Node. Run by `npm run vendor`.
import { cpSync } from "node:fs";
import { basename } from "node:path";

const code = ["d3/dist/d3.min.js", "uplot/dist/uPlot.iife.min.js", "uplot/dist/uPlot.min.css"];

// These parts of d3.min.js have other holders or other terms than d3's own licence gives.
const partsOfD3 = ["d3-delaunay", "d3-ease", "d3-geo", "d3-scale-chromatic", "delaunator"];
const files = [...code, ...["d3", "uplot", ...partsOfD3].map((name) => `${name}/LICENSE`)];

export const vendored = files.map((file) => ({
  original: new URL(`../../node_modules/${file}`, import.meta.url),
  copy: new URL(`../../src/Pictures/Web/vendor/${file.split("/")[0]}/${basename(file)}`, import.meta.url),
}));

if (process.argv.includes("--copy")) {
  for (const { original, copy } of vendored) cpSync(original, copy);
}
