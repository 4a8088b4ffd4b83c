import { element, find, part, userText } from "#common/dom.js";
import { count, significant } from "#common/format.js";
import { attempt } from "#dashboard/actions.js";
import { call } from "#dashboard/api.js";
import { jobUrl, mayPass } from "#dashboard/connection.js";
import { score, words } from "#dashboard/format.js";

// The service makes a running job's table from its files, so it is asked for rarely, and more rarely the longer it takes.
const tablePauseMs = 5000;
const pausePerWait = 10;
const tablePatienceMs = 300000;

const scoreColumns = ["score", "best", "mean"];

/** What a sweep, a study or a batch shows in place of a search's charts. */
export class PlanView {
  #onShown;
  #asked = 0;
  #nextAt = 0;
  /** How far the job had come when its table was last asked for. */
  #stage = "";

  /** @param {() => void} onShown */
  constructor(onShown) {
    this.#onShown = onShown;
  }

  reset() {
    this.#asked++;
    this.#nextAt = 0;
    this.#stage = "";
    part("plan-table").hidden = true;
    part("plan-rows").replaceChildren();
  }

  /** @param {Job} job */
  async follow(job) {
    if (!job.progress?.searches) return;
    const { done, total } = job.progress.searches;
    Object.assign(find("searches", HTMLProgressElement), { max: total, value: done });

    const stage = `${job.status} ${done}`;
    if (done === 0 || stage === this.#stage || (job.status === "running" && performance.now() < this.#nextAt)) return;
    const turn = ++this.#asked;
    const isCurrent = () => turn === this.#asked;
    const askedAt = performance.now();
    this.#stage = stage;
    this.#nextAt = Infinity;
    await attempt(part("history-notice"), () => this.#load(job, isCurrent), isCurrent);
    if (isCurrent()) this.#nextAt = performance.now() + Math.max(tablePauseMs, pausePerWait * (performance.now() - askedAt));
  }

  /**
   * @param {Job} job
   * @param {() => boolean} isCurrent
   */
  async #load(job, isCurrent) {
    try {
      /** @type {PlanTable} */
      const table = await call(jobUrl(job.id, "/table"), { patienceMs: tablePatienceMs });
      if (!isCurrent()) return;
      showTable(table, job);
      this.#onShown();
    } catch (error) {
      if (isCurrent() && mayPass(error)) this.#stage = "";
      throw error;
    }
  }
}

/**
 * @param {PlanTable} table
 * @param {Job} job
 */
function showTable({ columns, rows, total }, job) {
  const headings = columns.map((name) => (name === "nodes" && job.layered ? "states" : words(name)));
  const filled = d3.range(columns.length).filter((column) => rows.some((row) => row[column] !== null));
  const classes = columns.map((name, column) => {
    if (name === "error") return "fault";
    return rows.some((row) => typeof row[column] === "number") ? "number" : "";
  });
  part("plan-table").hidden = rows.length === 0;
  part("plan-columns").replaceChildren(...filled.map((column) => element("th", { className: classes[column] }, headings[column])));
  part("plan-rows").replaceChildren(
    ...rows.map((row) => {
      const cells = filled.map((column) => cell(row[column], columns[column], classes[column]));
      // Each of a batch's results has a report of its own.
      if (columns[0] === "graph" && row[columns.indexOf("error")] === null) {
        const link = element("a", { target: "_blank", title: "Open its report" }, ...cells[0].childNodes);
        link.dataset.graph = String(row[0]);
        cells[0].replaceChildren(link);
      }
      return element("tr", { className: row[columns.indexOf("recommended")] === "yes" ? "recommended" : "" }, ...cells);
    }),
  );
  part("plan-rest").textContent =
    rows.length < total ? `The first ${count(rows.length)} of ${count(total)} rows. The download has all.` : "";
}

/**
 * @param {string | number | null} value
 * @param {string} column
 * @param {string} className
 */
function cell(value, column, className) {
  if (value === null) return element("td", {});
  if (typeof value === "number" && scoreColumns.includes(column)) return element("td", { className }, score(value));
  if (typeof value === "number") return element("td", { className }, Number.isInteger(value) ? count(value) : significant(value, 6));
  return element("td", { className }, className === "fault" ? value : userText(value));
}
