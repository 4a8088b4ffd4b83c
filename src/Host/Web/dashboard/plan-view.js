import { element, find, part, showFacts, userText } from "#common/dom.js";
import { count, significant } from "#common/format.js";
import { attempt, call, jobUrl } from "#dashboard/api.js";
import { duration, score, words } from "#dashboard/format.js";

// The service makes a running job's table from its files, so it is asked for rarely, and more rarely the longer it takes.
const tablePauseMs = 5000;
const pausePerWait = 10;

const scoreColumns = ["score", "best", "mean"];

/** What a sweep, a study or a batch shows in place of a search's score and charts. */
export class PlanView {
  #asked = 0;
  #nextAt = 0;

  reset() {
    this.#asked++;
    this.#nextAt = 0;
    part("plan-table").hidden = true;
    part("history-notice").textContent = "";
  }

  /** @param {Job} job */
  async follow({ id, status, progress }) {
    if (!progress?.searches) return;
    const { done, total, failed } = progress.searches;
    showFacts(part("job-facts"), [
      { name: "Searches", value: count(done), remark: `of ${count(total)}` },
      ...(failed > 0 ? [{ name: "Failed", value: count(failed), remark: "named below" }] : []),
      { name: "Trials", value: count(progress.trials) },
      { name: "Time", value: duration(progress.seconds) },
    ]);
    Object.assign(find("searches", HTMLProgressElement), { max: total, value: done });

    if (done === 0 || (status === "running" && performance.now() < this.#nextAt)) return;
    const turn = ++this.#asked;
    const askedAt = performance.now();
    this.#nextAt = Infinity;
    await attempt(part("history-notice"), async () => {
      /** @type {PlanTable} */
      const table = await call(jobUrl(id, "/table"));
      if (turn === this.#asked) showTable(table, id);
    });
    if (turn === this.#asked) this.#nextAt = performance.now() + Math.max(tablePauseMs, pausePerWait * (performance.now() - askedAt));
  }
}

/**
 * @param {PlanTable} table
 * @param {string} id The job's.
 */
function showTable({ columns, rows, total }, id) {
  const filled = d3.range(columns.length).filter((column) => rows.some((row) => row[column] !== null));
  const classes = columns.map((name, column) => {
    if (name === "error") return "fault";
    return rows.some((row) => typeof row[column] === "number") ? "number" : "";
  });
  part("plan-table").hidden = rows.length === 0;
  part("plan-columns").replaceChildren(...filled.map((column) => element("th", { className: classes[column] }, words(columns[column]))));
  part("plan-rows").replaceChildren(
    ...rows.map((row) => {
      const cells = filled.map((column) => cell(row[column], columns[column], classes[column]));
      // Each of a batch's results has a report of its own.
      if (columns[0] === "graph" && row[columns.indexOf("error")] === null) {
        const href = jobUrl(id, `/report?${new URLSearchParams({ graph: String(row[0]) })}`);
        cells[0].replaceChildren(element("a", { href, target: "_blank", title: "Open its report" }, ...cells[0].childNodes));
      }
      return element("tr", {}, ...cells);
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
