// C# decides what a report says: the layout, all SVG, the summary, the captions and the figure's labels come as data.
// These scripts show that data, and add a name only where zooming or a selection has made room.

import { part } from "#common/dom.js";
import { HistoryCharts } from "#common/history-charts.js";
import { showPage, showSvg } from "#common/saved-page.js";
import { markInAlluvial } from "#report/alluvial-path.js";
import { Atlas } from "#report/atlas.js";
import { showNesting } from "#report/nesting/explorer.js";
import { showNetwork } from "#report/network-figure.js";
import { usePalette } from "#report/palette.js";
import { showRobustness } from "#report/robustness.js";
import { connectSearch } from "#report/search-box.js";
import { showSignificance } from "#report/significance-chart.js";
import { showSizes } from "#report/size-chart.js";
import { listCommunities, listLeastStable } from "#report/tables.js";
import { addUndrawn } from "#report/undrawn.js";

/** @type {ReportData} */
const report = JSON.parse(part("data").textContent ?? "");
const { search, network } = report;

usePalette(network, await addUndrawn(network));
showPage(report, "Communities");
part("conditions").textContent = report.conditions;

part("best-score").hidden = search === null;
part("stability").hidden = !search?.stabilityNote;
// Simulated annealing has no bank.
part("dcut").hidden = !search?.hasBank;
if (search) new HistoryCharts(part("score-chart"), part("dcut-chart")).show(search.history);
showSizes(part("size-chart"), network);

const atlas = new Atlas(network);
part("nesting").hidden = network.nesting === null;
const openNested = network.nesting && showNesting(atlas, network.nesting, (focus) => select(focus));
const select = showNetwork(atlas, report, (focus) => {
  openNested?.(focus);
  markInAlluvial(atlas, focus);
});
markInAlluvial(atlas, null);
connectSearch(atlas, select);
listCommunities(atlas, select);
if (search?.stabilityNote) listLeastStable(atlas, search.stabilityNote, select);

part("significance").hidden = report.significance === null;
if (report.significance) showSignificance(report.significance);
part("robustness").hidden = report.robustness === null;
if (report.robustness) showRobustness(atlas, report.robustness, select);

for (const [id, svg] of Object.entries({ changes: report.changes, alluvial: report.alluvial, "make-up": report.makeUp })) {
  part(id).hidden = !svg;
  if (svg) showSvg(part(`${id}-chart`), svg);
  part(id).onclick = ({ target }) => {
    if (target instanceof SVGElement && target.dataset.community) select({ community: Number(target.dataset.community) });
  };
}
