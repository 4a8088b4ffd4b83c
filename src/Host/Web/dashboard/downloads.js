import { element, find, part } from "#common/dom.js";
import { attempt, oneAtATime, stoppable } from "#dashboard/actions.js";
import { call } from "#dashboard/api.js";
import { jobUrl, Refusal } from "#dashboard/connection.js";

/** These have links of their own. */
const pictures = ["report", "figure"];

/** The options that name an attribute for the pictures. */
const pictureOptions = ["label", "annotate"];

// A browser may start to save a file some time after the click.
const keepFileMs = 60000;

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
  const hasOneEach = !job.layered && job.objective !== "partition-density";
  if (format === "tree" || format === "ftree") return hasOneEach && !("signed" in job.options);
  return format !== "clu" || (hasOneEach && !("nested" in job.options));
}

/** The files of a job that has a result. */
export class Downloads {
  #format = find("result-format", HTMLSelectElement);
  #kind = find("annotate-kind", HTMLSelectElement);
  /** @type {Job | undefined} */
  #job;

  constructor() {
    for (const id of ["result-format", "picture-label", "annotate-kind"]) part(id).onchange = () => this.pointLinks();
    part("picture-annotate").onchange = () => {
      // The kind was chosen for the last attribute.
      this.#kind.value = "";
      this.pointLinks();
    };
    for (const id of ["figure", "certificate", "download"]) {
      part(id).onclick = (event) => {
        event.preventDefault();
        this.#save(find(id, HTMLAnchorElement));
      };
    }
  }

  reset() {
    this.#job = undefined;
    part("download-notice").textContent = "";
    for (const option of pictureOptions) part(`picture-${option}`).replaceChildren();
  }

  /**
   * @param {Job} job
   * @param {Operation} operation
   */
  show(job, { downloads, leftOut }) {
    const { progress } = job;
    // The lists are made once for a job, so that a refresh does not close them under the pointer.
    if (this.#job === undefined) {
      this.#format.replaceChildren(
        ...downloads.filter(({ route }) => !pictures.includes(route)).flatMap((download) => choicesOf(download, job)),
      );
      const { label = "", annotate = "" } = job.options;
      const [, column, kind = ""] = annotate.match(/^(.*)(:classes|:quantity)$/s) ?? [];
      const hasKind = kind !== "" && !job.nodeAttributes.includes(annotate);
      offerAttributes("label", job.nodeAttributes, label);
      offerAttributes("annotate", job.nodeAttributes, hasKind ? column : annotate);
      this.#kind.value = hasKind ? kind : "";
    }
    this.#job = job;
    part("results").hidden = progress === null || progress.searches?.done === 0;
    part("picture-choices").hidden = part("results").hidden || job.nodeAttributes.length === 0 || leftOut.includes("label");
    for (const route of pictures) part(route).hidden = job.misread || !downloads.some((download) => download.route === route);
    part("certificate").hidden = ["queued", "running"].includes(job.status) || progress?.upperBound === undefined;
    this.pointLinks();
  }

  /** Points the links, those in a batch's table too, at what is chosen now. */
  pointLinks() {
    const job = this.#job;
    if (job === undefined) return;
    const [label, column] = pictureOptions.map((option) => find(`picture-${option}`, HTMLSelectElement).value);
    part("annotate-as").hidden = column === "";
    const annotate = column === "" ? "" : column + this.#kind.value;
    const changed = Object.entries({ label, annotate }).filter(([option, value]) => value !== (job.options[option] ?? ""));
    /**
     * @param {string} route
     * @param {string[][]} query
     */
    const urlOf = (route, ...query) => jobUrl(job.id, `/${route}?${new URLSearchParams([...query, ...changed])}`).replace(/\?$/, "");
    const [route, format] = this.#format.value.split("?format=");
    find("download", HTMLAnchorElement).href = urlOf(route, ["format", format]);
    find("certificate", HTMLAnchorElement).href = jobUrl(job.id, "/certificate");
    for (const picture of pictures) find(picture, HTMLAnchorElement).href = urlOf(picture);
    for (const link of part("plan-rows").querySelectorAll("a")) link.href = urlOf("report", ["graph", link.dataset.graph ?? ""]);
  }

  /**
   * A browser that follows the link itself does not tell the page why a download failed.
   * @param {HTMLAnchorElement} link
   */
  #save(link) {
    const name = this.#job?.name;
    const save = async () => {
      try {
        await stoppable(part("job-busy"), "Preparing the download…", (signal) => call(link.href, { signal, read: saveAnswer }));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        // Another job may be shown by now, so the message names its own.
        const { detail, parts = [{ text: detail, option: null, value: null }] } = error.problem;
        throw new Refusal({ detail, parts: [{ text: `The download for ${name} failed. `, option: null, value: null }, ...parts] });
      }
    };
    oneAtATime(link, () => attempt(part("download-notice"), save));
  }
}

/** @param {Response} response */
async function saveAnswer(response) {
  const disposition = response.headers.get("Content-Disposition") ?? "";
  // Only a figure has no name of its own, because a browser can show it.
  const download = decodeURIComponent(disposition.match(/filename\*=UTF-8''([^;]+)/i)?.[1] ?? "figure.svg");
  const href = URL.createObjectURL(await response.blob());
  element("a", { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), keepFileMs);
}

/**
 * @param {string} option
 * @param {string[]} attributes
 * @param {string} chosen
 */
function offerAttributes(option, attributes, chosen) {
  const names = new Set(["", ...attributes, chosen]);
  part(`picture-${option}`).replaceChildren(...[...names].map((name) => new Option(name || "none", name, false, name === chosen)));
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
