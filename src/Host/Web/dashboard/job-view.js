import { element, find, part, showFacts } from "#common/dom.js";
import { count } from "#common/format.js";
import { HistoryCharts } from "#common/history-charts.js";
import { attempt, call, jobUrl, Refusal } from "#dashboard/api.js";
import { showDownloads } from "#dashboard/downloads.js";
import { counted, duration, score, words } from "#dashboard/format.js";
import { fill, filledIn } from "#dashboard/forms.js";
import { statusPill } from "#dashboard/job-list.js";
import { showNotes, spelled } from "#dashboard/messages.js";
import { PlanView } from "#dashboard/plan-view.js";

const mostMoments = 4000;
const longestGap = 10;

/** @param {Job} job */
const isActive = (job) => job.status === "queued" || job.status === "running";

/** @param {Job} job */
const isPlan = (job) => job.operation !== "run";

/** The selected job: its live progress, and what can be done with it. */
export class JobView {
  #charts = new HistoryCharts(part("score-chart"), part("dcut-chart"));
  #plan = new PlanView();
  /** @type {DashboardData["operations"]} */
  #operations;
  /** @type {DashboardData["objectives"]} */
  #objectives;
  #id = "";
  /** @type {Job | undefined} */
  #job;
  /** @type {Moment[]} */
  #history = [];
  #asked = 0;

  /**
   * @param {() => void} onChanged
   * @param {DashboardData["operations"]} operations
   * @param {DashboardData["objectives"]} objectives
   */
  constructor(onChanged, operations, objectives) {
    this.#operations = operations;
    this.#objectives = objectives;
    /** @param {() => Promise<unknown>} action */
    const act = async (action) => {
      await attempt(part("job-notice"), action);
      onChanged();
    };
    const extension = find("extension", HTMLFormElement);
    part("cancel").onclick = () => act(() => call(jobUrl(this.#id, "/cancel"), { method: "POST" }));
    part("resume").onclick = () => act(() => call(jobUrl(this.#id, "/extend"), { method: "POST" }));
    part("extend").onclick = () => this.#offerExtension(extension);
    extension.onsubmit = (event) => {
      event.preventDefault();
      act(async () => {
        const body = JSON.stringify(filledIn(extension));
        await call(jobUrl(this.#id, "/extend"), { method: "POST", body, headers: { "Content-Type": "application/json" } });
        extension.hidden = true;
      });
    };
    part("follow").onclick = () => {
      const form = find("new-job", HTMLFormElement);
      fill(form, { previousJob: this.#id });
      form.dispatchEvent(new Event("input"));
      find("graph", HTMLInputElement).click();
    };
    part("resubmit").onclick = () => this.#resubmit({});
    part("delete").onclick = () =>
      confirm("Delete this job and its result?") &&
      act(async () => {
        await call(jobUrl(this.#id), { method: "DELETE" });
        location.hash = "";
      });
    part("result-format").onchange = () => this.#show();
  }

  /**
   * Shows a job as it is now. Called again and again, this follows it through a restart of the service, or an extension from elsewhere.
   * @param {string} id
   */
  async follow(id) {
    if (id !== this.#id) this.#reset(id);
    const turn = ++this.#asked;
    if (id === "") return;
    /** @type {Job} */
    const job = await call(jobUrl(id));
    const before = this.#job;
    if (turn !== this.#asked || JSON.stringify(job) === JSON.stringify(before)) return;
    if (isPlan(job)) {
      this.#job = job;
      this.#show();
      return this.#plan.follow(job);
    }
    const seconds = job.progress?.seconds ?? 0;
    const gap = seconds - (before?.progress?.seconds ?? 0);
    // While it runs on in view, each answer adds a moment. Otherwise the service has the history, thinned.
    if (before?.status !== "running" || job.status !== "running" || gap < 0 || gap > longestGap || this.#history.length > mostMoments) {
      let history = /** @type {Moment[]} */ ([]);
      await attempt(part("history-notice"), async () => {
        history = await call(jobUrl(id, "/history"));
      });
      if (turn !== this.#asked) return;
      this.#history = history;
    }
    if (job.progress && seconds > (this.#history.at(-1)?.seconds ?? -1)) this.#history.push(job.progress);
    this.#job = job;
    this.#show();
  }

  /** @param {string} id */
  #reset(id) {
    this.#id = id;
    this.#job = undefined;
    this.#plan.reset();
    part("job").hidden = true;
    part("extension").hidden = true;
    part("job-notice").textContent = "";
    part("job-readings").replaceChildren();
  }

  /** @param {Record<string, string>} chosen The options of the readings that have been picked so far. */
  #resubmit(chosen) {
    return attempt(part("job-notice"), async () => {
      try {
        const request = { method: "POST", body: JSON.stringify(chosen), headers: { "Content-Type": "application/json" } };
        /** @type {Job} */
        const fresh = await call(jobUrl(this.#id, "/resubmit"), request);
        location.hash = fresh.id;
      } catch (error) {
        if (!(error instanceof Refusal && "readings" in error.problem)) throw error;
        const { readings, questionParts } = error.problem;
        part("job-readings").replaceChildren(
          ...readings.map(({ description, options }) =>
            element("button", { type: "button", onclick: () => this.#resubmit({ ...chosen, ...options }) }, description),
          ),
        );
        throw new Refusal({ detail: error.message, parts: questionParts });
      }
    });
  }

  #show() {
    const job = this.#job;
    if (!job) return;
    const { progress } = job;
    const options = Object.entries(job.options).map(([name, value]) => `${words(name)} ${value}`);
    const kind = isPlan(job) ? [job.operation, counted(job.graphs, "graph")] : [];
    const size = [counted(job.nodes, "node"), counted(job.edges, "edge")];
    part("job").hidden = false;
    part("job-name").textContent = job.name;
    part("job-status").replaceChildren(statusPill(job));
    part("job-options").textContent = [...kind, ...size, ...options].join(" · ");
    part("job-error").replaceChildren(...spelled(job.errorParts ?? []));
    part("job-waiting").textContent = job.waiting;
    showNotes(part("job-notes"), job.notes);
    part("cancel").hidden = !isActive(job);
    part("follow").hidden = isActive(job) || job.misread || isPlan(job) || !job.progress;
    part("extend").hidden = isActive(job) || job.misread || isPlan(job);
    part("resume").hidden = isActive(job) || job.status === "completed" || !isPlan(job);
    part("resubmit").hidden = !job.misread;
    part("job-misread").hidden = !job.misread;
    part("delete").hidden = isActive(job);
    part("job-progress").hidden = progress === null;
    part("dcut").hidden = job.options.method === "sa";
    part("job-charts").hidden = isPlan(job);
    part("searches").hidden = !isPlan(job);
    showDownloads(job, this.#operations[job.operation]);
    if (progress === null || isPlan(job)) return;
    // Rounded up, since a bound that is rounded down is none.
    const bound = progress.upperBound === undefined ? [] : [score(Math.ceil(progress.upperBound * 1e6) / 1e6)];
    const further = progress.furtherSearches ? [progress.furtherSearches] : [];
    const objective = this.#objectives[job.objective];
    showFacts(part("job-facts"), [
      { name: objective.title, value: score(progress.score) + (progress.score === null ? "" : objective.unit), remark: objective.sense },
      ...bound.map((value) => ({ name: "Upper bound", value, remark: "no partition scores more" })),
      { name: "Communities", value: count(progress.communities) },
      { name: "Trials", value: count(progress.trials), remark: `cycle ${progress.cycle}` },
      ...further.map(({ done, total }) => ({ name: "Further searches", value: count(done), remark: `of ${count(total)}` })),
      { name: "Search time", value: duration(progress.seconds), remark: words(job.stopReason ?? "") },
    ]);
    this.#charts.show(this.#history.map((moment) => ({ ...moment, timeText: duration(moment.seconds), scoreText: score(moment.score) })));
  }

  /** @param {HTMLFormElement} form */
  #offerExtension(form) {
    form.hidden = !form.hidden;
    form.reset();
    const spent = this.#job?.progress?.seconds ?? 0;
    find("new-time-limit", HTMLInputElement).value = `${Math.ceil(spent + Math.max(10, spent))}s`;
  }
}
