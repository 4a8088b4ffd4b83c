import { part, showFacts } from "../common/dom.js";
import { count, duration, scoreFact, words } from "../common/format.js";
import { HistoryCharts } from "../common/history-charts.js";
import { Atlas } from "./atlas.js";
import { showNetwork } from "./network-figure.js";
import { connectSearch } from "./search-box.js";
import { showSizes } from "./size-chart.js";
import { listCommunities, listLeastStable } from "./tables.js";

/** @type {ReportData} */
const report = JSON.parse(part("data").textContent ?? "");
const { summary, network } = report;

document.title = `Communities of ${report.name}`;
part("name").textContent = report.name;
part("version").textContent = summary.version;
part("command").textContent = report.command.line;
part("config").textContent = report.command.config;
part("with-config").hidden = report.command.config === null;
part("copy").hidden = !navigator.clipboard;
part("copy").onclick = async () => {
  await navigator.clipboard.writeText(report.command.line);
  part("copy").textContent = "Copied";
};

const largest = `largest has ${count(network.sizes[0]?.size ?? 0)} ${network.groupsEdges ? "edges" : "nodes"}`;
const settings = [`method ${summary.method}`, `seed ${summary.seed}`];
if (summary.resolution !== null) settings.push(`resolution ${summary.resolution}`);
showFacts(part("summary"), [
  scoreFact(summary.objective, summary.score),
  { name: "Communities", value: count(summary.communities), remark: summary.communities < summary.nodes ? largest : "" },
  { name: "Nodes", value: count(summary.nodes) },
  {
    name: "Edges",
    value: count(summary.edges),
    remark: `${summary.directed ? "directed" : "undirected"}, ${summary.weighted ? "weighted" : "unweighted"}`,
  },
  { name: "Trials", value: count(summary.trials), remark: settings.join(", ") },
  {
    name: "Search time",
    value: duration(summary.seconds),
    remark: `best after ${duration(summary.secondsToBest)}; ${words(summary.stopReason ?? "still running")}`,
  },
]);

// Simulated annealing has no bank.
part("dcut").hidden = summary.method === "sa";
new HistoryCharts(part("score-chart"), part("dcut-chart")).show(report.history);
showSizes(part("size-chart"), network);

const atlas = new Atlas(network, summary);
const select = showNetwork(atlas, report);
connectSearch(atlas, select);
listCommunities(atlas, select);
listLeastStable(atlas, summary.goodPartitions, select);
