import { element, find, part } from "#common/dom.js";
import { jobUrl } from "#dashboard/api.js";

/** These have links of their own. */
const pictures = ["report", "figure"];

/** @type {Record<string, string>} */
const formatNames = {
  parquet: "Parquet",
  graphml: "GraphML",
  clu: "Pajek .clu",
  tree: "Infomap .tree",
  ftree: "Infomap .ftree",
  md: "Markdown",
  txt: "Text",
};

/**
 * @param {string} format
 * @param {Job} job
 */
function canHold(format, job) {
  if (job.misread) return ["tsv", "csv", "parquet", "json"].includes(format);
  const hasLayers = "layerColumn" in job.options || "window" in job.options;
  const hasOneEach = !hasLayers && job.objective !== "partition-density";
  if (format === "tree" || format === "ftree") return hasOneEach && !("signed" in job.options);
  return format !== "clu" || (hasOneEach && !("nested" in job.options));
}

/**
 * Offers the files of a job that has a result.
 * @param {Job} job
 * @param {Operation} operation
 */
export function showDownloads(job, { downloads }) {
  const { progress } = job;
  part("results").hidden = progress === null || progress.searches?.done === 0;
  for (const route of pictures) {
    part(route).hidden = job.misread || !downloads.some((download) => download.route === route);
    find(route, HTMLAnchorElement).href = jobUrl(job.id, `/${route}`);
  }
  part("certificate").hidden = ["queued", "running"].includes(job.status) || progress?.upperBound === undefined;
  find("certificate", HTMLAnchorElement).href = jobUrl(job.id, "/certificate");

  // The list is made once for a job, so that a refresh does not close it under the pointer.
  const choice = find("result-format", HTMLSelectElement);
  if (choice.dataset.job !== job.id) {
    choice.dataset.job = job.id;
    choice.replaceChildren(...downloads.filter(({ route }) => !pictures.includes(route)).flatMap((download) => choicesOf(download, job)));
  }
  find("download", HTMLAnchorElement).href = jobUrl(job.id, `/${choice.value}`);
}

/**
 * A person most often wants a table, so JSON comes last.
 * @param {Operation["downloads"][number]} download
 * @param {Job} job
 */
function choicesOf({ route, title, formats }, job) {
  return d3
    .sort(formats, (format) => format === "json")
    .filter((format) => canHold(format, job))
    .map((format) => element("option", { value: `${route}?format=${format}` }, `${title}: ${formatNames[format] ?? format.toUpperCase()}`));
}
