// Copies the pinned libraries into the source tree, so that building needs no Node. Run by `npm run vendor`.
import { cpSync } from "node:fs";
import { basename } from "node:path";

const files = ["d3/dist/d3.min.js", "d3/LICENSE", "uplot/dist/uPlot.iife.min.js", "uplot/dist/uPlot.min.css", "uplot/LICENSE"];

export const vendored = files.map((file) => ({
  original: new URL(`../../node_modules/${file}`, import.meta.url),
  copy: new URL(`../../src/Pictures/Web/vendor/${file.split("/")[0]}/${basename(file)}`, import.meta.url),
}));

if (process.argv.includes("--copy")) {
  for (const { original, copy } of vendored) cpSync(original, copy);
}
