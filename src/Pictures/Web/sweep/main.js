import { element, part } from "#common/dom.js";
import { showPage, showSvg } from "#common/saved-page.js";

/** @type {SweepData} */
const sweep = JSON.parse(part("data").textContent ?? "");

showPage(sweep, "Resolutions");
showSvg(part("sweep-chart"), sweep.figure);

part("score-name").textContent = sweep.scoreName;
for (const { cells, isStable } of sweep.rows) {
  const row = cells.map((text) => element("td", { className: "number" }, text));
  part("plateaus").append(element("tr", { className: isStable ? "stable" : "" }, ...row));
}
