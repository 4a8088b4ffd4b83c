import { find, part, showFacts } from "../common/dom.js";
import { count, counted, duration, scoreFact, words } from "../common/format.js";
import { HistoryCharts } from "../common/history-charts.js";
import { attempt, call, jobUrl } from "./api.js";
import { filledIn } from "./forms.js";
import { statusPill } from "./job-list.js";

const mostMoments = 4000;

/** @param {Job} job */
const isActive = (job) => job.status === "queued" || job.status === "running";

/** The selected job: its live progress, and what can be done with it. */
export class JobView {
  #charts = new HistoryCharts(part("score-chart"), part("dcut-chart"));
  #id = "";
  /** @type {Job | undefined} */
  #job;
  /** @type {Moment[]} */
  #history = [];
  /** @type {EventSource | undefined} */
  #events;

  /** @param {() => void} onChanged */
  constructor(onChanged) {
    /** @param {() => Promise<unknown>} action */
    const act = async (action) => {
      await attempt(part("job-notice"), action);
      onChanged();
    };
    const extension = find("extension", HTMLFormElement);
    part("cancel").onclick = () => act(() => call(jobUrl(this.#id, "/cancel"), { method: "POST" }));
    part("extend").onclick = () => this.#offerExtension(extension);
    extension.onsubmit = (event) => {
      event.preventDefault();
      act(async () => {
        const body = JSON.stringify(filledIn(extension));
        await call(jobUrl(this.#id, "/extend"), { method: "POST", body, headers: { "Content-Type": "application/json" } });
        extension.hidden = true;
      });
    };
    part("delete").onclick = () =>
      confirm("Delete this job and its result?") &&
      act(async () => {
        await call(jobUrl(this.#id), { method: "DELETE" });
        location.hash = "";
      });
    part("result-format").onchange = () => this.#show();
  }

  /**
   * Shows a job, unless its event stream is already doing so. Called again and again, this also follows
   * a job through a restart of the service, or an extension from elsewhere.
   * @param {string} id
   */
  async follow(id) {
    if (id !== this.#id) this.#reset(id);
    if (id === "" || this.#events) return;
    /** @type {Job} */
    const job = await call(jobUrl(id));
    if (id !== this.#id || (!isActive(job) && JSON.stringify(job) === JSON.stringify(this.#job))) return;
    /** @type {Moment[]} */
    const history = await call(jobUrl(id, "/history"));
    if (id !== this.#id || this.#events) return;
    this.#history = history;
    this.#update(job);
    if (!isActive(job)) return;
    this.#events = new EventSource(jobUrl(id, "/events"));
    this.#events.onmessage = (event) => this.#update(JSON.parse(event.data));
    this.#events.onerror = () => this.#stopListening();
  }

  /** @param {string} id */
  #reset(id) {
    this.#stopListening();
    this.#id = id;
    this.#job = undefined;
    part("job").hidden = true;
    part("extension").hidden = true;
    part("job-notice").textContent = "";
  }

  #stopListening() {
    this.#events?.close();
    this.#events = undefined;
  }

  /** @param {Job} job */
  #update(job) {
    this.#job = job;
    if (job.progress && job.progress.seconds > (this.#history.at(-1)?.seconds ?? -1)) this.#history.push(job.progress);
    // Starting over fetches the service's thinned history.
    if (!isActive(job) || this.#history.length > mostMoments) this.#stopListening();
    this.#show();
  }

  #show() {
    const job = this.#job;
    if (!job) return;
    const { progress } = job;
    const options = Object.entries(job.options).map(([name, value]) => `${words(name)} ${value}`);
    const size = [counted(job.nodes, "node"), counted(job.edges, "edge")];
    part("job").hidden = false;
    part("job-name").textContent = job.name;
    part("job-status").replaceChildren(statusPill(job));
    part("job-options").textContent = [...size, ...options].join(" · ");
    part("job-error").textContent = job.error;
    part("cancel").hidden = !isActive(job);
    part("extend").hidden = isActive(job);
    part("delete").hidden = isActive(job);
    part("job-progress").hidden = progress === null;
    part("dcut").hidden = job.options.method === "sa";
    part("results").hidden = progress === null;
    find("clu", HTMLOptionElement).disabled = job.options.objective === "partition-density";
    find("report", HTMLAnchorElement).href = jobUrl(job.id, "/report");
    find("download", HTMLAnchorElement).href = jobUrl(job.id, `/result?format=${find("result-format", HTMLSelectElement).value}`);
    if (progress === null) return;
    showFacts(part("job-facts"), [
      scoreFact(job.options.objective ?? "modularity", progress.score),
      { name: "Communities", value: count(progress.communities) },
      { name: "Trials", value: count(progress.trials), remark: `cycle ${progress.cycle}` },
      { name: "Search time", value: duration(progress.seconds), remark: words(job.stopReason ?? "") },
    ]);
    this.#charts.show(this.#history);
  }

  /** @param {HTMLFormElement} form */
  #offerExtension(form) {
    form.hidden = !form.hidden;
    form.reset();
    const spent = this.#job?.progress?.seconds ?? 0;
    find("new-time-limit", HTMLInputElement).value = `${Math.ceil(spent + Math.max(10, spent))}s`;
  }
}
