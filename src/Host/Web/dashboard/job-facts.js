// The words and figures that describe a job.
import { count, counted } from "#common/format.js";
import { duration, score, words } from "#dashboard/format.js";

/**
 * The size of a job's network, and the options that it was given.
 * @param {Job} job
 */
export function outlineOf(job) {
  const kind = job.operation === "run" ? [] : [job.operation, counted(job.graphs, "graph")];
  const options = Object.entries(job.options).map(([name, value]) => (value === "true" ? words(name) : `${words(name)} ${value}`));
  return [...kind, nodesOf(job), counted(job.edges, "edge"), ...options].join(" · ");
}

/** @param {Job} job */
function nodesOf({ nodes, layered, distinctNodes }) {
  if (!layered) return counted(nodes, "node");
  return distinctNodes === null ? counted(nodes, "state") : `${counted(distinctNodes, "node")} (${counted(nodes, "state")})`;
}

/**
 * @param {Job} job A single search.
 * @param {Progress} progress
 * @param {DashboardData["objectives"][string]} objective
 * @returns {Fact[]}
 */
export function factsOf(job, progress, { title, unit, sense }) {
  const further = progress.furtherSearches;
  const isTree = "nested" in job.options && job.findings.length > 0;
  return [
    { name: title, value: score(progress.score) + (progress.score === null ? "" : unit), remark: sense },
    ...proofOf(progress),
    { name: "Communities", value: count(progress.communities), remark: isTree ? "at the top level" : "" },
    { name: "Trials", value: count(progress.trials), remark: `cycle ${progress.cycle}` },
    ...(further ? [{ name: "Further searches", value: count(further.done), remark: `of ${count(further.total)}` }] : []),
    { name: "Search time", value: duration(progress.seconds), remark: job.findings.length > 0 ? "" : words(job.stopReason ?? "") },
  ];
}

/**
 * @param {Progress} progress
 * @returns {Fact[]}
 */
function proofOf({ optimal, upperBound }) {
  if (optimal) return [{ name: "Partition", value: "optimal", remark: "proven" }];
  if (upperBound === undefined) return [];
  // Rounded up, since a bound that is rounded down is none.
  return [{ name: "Upper bound", value: score(Math.ceil(upperBound * 1e6) / 1e6), remark: "no partition scores more" }];
}

/**
 * @param {Progress} progress That of a sweep, a study or a batch.
 * @returns {Fact[]}
 */
export function planFactsOf({ searches = { done: 0, total: 0, failed: 0 }, trials, seconds }) {
  return [
    { name: "Searches", value: count(searches.done), remark: `of ${count(searches.total)}` },
    ...(searches.failed > 0 ? [{ name: "Failed", value: count(searches.failed), remark: "named below" }] : []),
    { name: "Trials", value: count(trials) },
    { name: "Time", value: duration(seconds) },
  ];
}
