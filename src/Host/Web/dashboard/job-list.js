import { element, find, part, userText } from "#common/dom.js";
import { count } from "#common/format.js";
import { call } from "#dashboard/api.js";
import { apiUrl } from "#dashboard/connection.js";
import { duration, score, words } from "#dashboard/format.js";

const pageSize = 12;
const dates = new Intl.DateTimeFormat(undefined, { month: "short", day: "numeric", hour: "2-digit", minute: "2-digit" });

/** @param {Job} job */
export function statusPill({ status, waiting }) {
  return element("span", { className: `pill ${waiting ? "waiting" : status}`, title: waiting ?? "" }, waiting ? "waiting" : status);
}

/** The jobs, newest first, a page at a time. */
export class JobList {
  /** @type {string[]} The `before` cursors that led to this page. */
  #cursors = [];
  /** @type {string | null} */
  #next = null;
  #shown = "";
  // Answers may overtake each other, so each has the number of its request.
  #asked = 0;
  #answered = 0;

  /** @param {() => void} refresh */
  constructor(refresh) {
    part("older").onclick = () => {
      if (this.#next !== null && this.#next !== this.#cursors.at(-1)) this.#cursors.push(this.#next);
      refresh();
    };
    part("newer").onclick = () => {
      this.#cursors.pop();
      refresh();
    };
  }

  showNewest() {
    this.#cursors = [];
  }

  /**
   * @param {string} selected
   * @returns {Promise<void>}
   */
  async refresh(selected) {
    const before = this.#cursors.at(-1);
    const turn = ++this.#asked;
    const query = new URLSearchParams({ limit: String(pageSize), ...(before && { before }) });
    /** @type {JobPage} */
    const { jobs, next } = await call(apiUrl(`jobs?${query}`));
    if (before !== this.#cursors.at(-1) || turn < this.#answered) return;
    this.#answered = turn;
    // This page's last job has been deleted.
    if (jobs.length === 0 && this.#cursors.pop() !== undefined) return this.refresh(selected);
    this.#next = next;
    find("older", HTMLButtonElement).disabled = next === null;
    find("newer", HTMLButtonElement).disabled = before === undefined;
    part("paging").hidden = next === null && before === undefined;
    part("no-jobs").hidden = jobs.length > 0;
    part("job-table").hidden = jobs.length === 0;

    // The links are rebuilt only when the set of jobs changes, so that a refresh takes neither focus nor a click from them.
    const rows = find("jobs", HTMLTableSectionElement);
    const ids = jobs.map((job) => job.id).join();
    if (ids !== this.#shown) {
      rows.replaceChildren(
        ...jobs.map((job) => element("tr", {}, element("td", {}, element("a", { href: `#${job.id}` }, userText(job.name))))),
      );
      this.#shown = ids;
    }
    jobs.forEach((job, index) => {
      const row = rows.rows[index];
      row.className = job.id === selected ? "selected" : "";
      while (row.cells.length > 1) row.deleteCell(-1);
      row.append(...cells(job));
    });
  }
}

/**
 * The score, the communities and the time. A plan has no score, and shows how far it has come.
 * @param {Progress | null} progress
 */
function figures(progress) {
  if (progress === null) return ["", "", ""];
  const { searches, seconds } = progress;
  if (searches) return [`${count(searches.done)} of ${count(searches.total)}`, "", duration(seconds)];
  return [score(progress.score), count(progress.communities), duration(seconds)];
}

/** @param {Job} job */
function cells(job) {
  return [
    element("td", {}, statusPill(job)),
    element("td", { className: "owner extra" }, userText(job.owner)),
    element("td", { className: "objective" }, job.operation === "run" ? words(job.objective) : job.operation),
    ...figures(job.progress).map((figure, index) => element("td", { className: index === 0 ? "number" : "number extra" }, figure)),
    element("td", { className: "number remark extra" }, dates.format(new Date(job.createdAt))),
  ];
}
