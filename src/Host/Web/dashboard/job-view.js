import { element, part, showFacts } from "#common/dom.js";
import { attempt, oneAtATime, stoppable } from "#dashboard/actions.js";
import { call, postOf } from "#dashboard/api.js";
import { jobUrl, questionOf, Refusal } from "#dashboard/connection.js";
import { Downloads } from "#dashboard/downloads.js";
import { ExtensionForm } from "#dashboard/extension-form.js";
import { HistoryView } from "#dashboard/history-view.js";
import { factsOf, outlineOf, planFactsOf } from "#dashboard/job-facts.js";
import { statusPill } from "#dashboard/job-list.js";
import { showNotes, spelled } from "#dashboard/messages.js";
import { PlanView } from "#dashboard/plan-view.js";

/** @param {Job} job */
const isActive = (job) => job.status === "queued" || job.status === "running";

/** @param {Job} job */
const isPlan = (job) => job.operation !== "run";

/** The selected job: its live progress, and what can be done with it. */
export class JobView {
  #history = new HistoryView();
  #downloads = new Downloads();
  #plan = new PlanView(() => this.#downloads.pointLinks());
  #extension = new ExtensionForm((limits) => this.#extend(limits));
  #data;
  #onChanged;
  #id = "";
  /** @type {Job | undefined} */
  #job;
  // Answers may overtake each other, so each has the number of its request.
  #asked = 0;
  #answered = 0;

  /**
   * @param {DashboardData} data
   * @param {() => void} onChanged
   * @param {(job: Job) => void} onFollowUp
   */
  constructor(data, onChanged, onFollowUp) {
    this.#data = data;
    this.#onChanged = onChanged;
    part("cancel").onclick = () => this.#act("cancel", (id) => call(jobUrl(id, "/cancel"), { method: "POST" }));
    part("resume").onclick = () => this.#act("resume", (id) => call(jobUrl(id, "/extend"), { method: "POST" }));
    part("extend").onclick = () => this.#job && this.#extension.toggle(this.#job);
    part("follow").onclick = () => this.#job && onFollowUp(this.#job);
    part("resubmit").onclick = () => this.#resubmit({});
    part("delete").onclick = () =>
      this.#act("delete", async (id) => {
        if (!confirm("Delete this job and its result?")) return;
        await call(jobUrl(id), { method: "DELETE" });
        if (id === this.#id) location.hash = "";
      });
  }

  get id() {
    return this.#id;
  }

  /** @param {string} id Empty for none. */
  select(id) {
    if (id === this.#id) return;
    this.#id = id;
    this.#answered = this.#asked;
    this.#clear();
  }

  /** Shows the job as it is now. Called again and again, this follows it through a restart of the service, or a change from elsewhere. */
  async refresh() {
    if (this.#id === "") return;
    const turn = ++this.#asked;
    /** @type {Job | null} */
    const job = await call(jobUrl(this.#id)).catch((error) => (error.status === 404 ? null : Promise.reject(error)));
    if (turn <= this.#answered) return;
    this.#answered = turn;
    if (job === null) {
      this.#clear();
      part("no-job").hidden = false;
      return;
    }
    if (JSON.stringify(job) !== JSON.stringify(this.#job)) this.#show(job);
    if (isPlan(job)) this.#plan.follow(job);
    else this.#history.follow(job);
  }

  /** Leaves nothing of a job behind, shown or hidden. */
  #clear() {
    this.#job = undefined;
    this.#plan.reset();
    this.#history.reset();
    this.#downloads.reset();
    this.#extension.close();
    part("job").hidden = true;
    part("no-job").hidden = true;
    for (const name of ["name", "status", "options", "facts", "notice", "readings", "error"]) part(`job-${name}`).replaceChildren();
    part("history-notice").replaceChildren();
    showNotes(part("job-notes"), []);
    showNotes(part("job-findings"), []);
  }

  /**
   * @param {string} control The id of the button.
   * @param {(id: string) => Promise<unknown>} action
   */
  #act(control, action) {
    const id = this.#id;
    const isCurrent = () => id === this.#id;
    oneAtATime(part(control), async () => {
      await attempt(part("job-notice"), () => action(id), isCurrent);
      this.#onChanged();
    });
  }

  /** @param {Record<string, string>} limits */
  #extend(limits) {
    this.#act("continue", async (id) => {
      await call(jobUrl(id, "/extend"), postOf(limits));
      if (id === this.#id) this.#extension.close();
    });
  }

  /** @param {Record<string, string>} chosen The options of the readings that have been picked so far. */
  #resubmit(chosen) {
    this.#act("resubmit", async (id) => {
      try {
        /** @type {Job} */
        const fresh = await stoppable(part("job-busy"), "Reading the files…", (signal) =>
          call(jobUrl(id, "/resubmit"), { ...postOf(chosen), signal }),
        );
        location.hash = fresh.id;
      } catch (error) {
        const question = questionOf(error);
        if (question === null || id !== this.#id) throw error;
        part("job-readings").replaceChildren(
          ...question.readings.map(({ description, options }) =>
            element("button", { type: "button", onclick: () => this.#resubmit({ ...chosen, ...options }) }, description),
          ),
        );
        throw new Refusal({ detail: question.detail, parts: question.questionParts });
      }
    });
  }

  /** @param {Job} job */
  #show(job) {
    const { progress } = job;
    const isNew = this.#job === undefined;
    this.#job = job;
    part("no-job").hidden = true;
    part("job").hidden = false;
    part("job-name").textContent = job.name;
    part("job-status").replaceChildren(statusPill(job));
    part("job-options").textContent = outlineOf(job);
    part("job-error").replaceChildren(...spelled(job.errorParts ?? []));
    part("job-waiting").textContent = job.waiting;
    showNotes(part("job-findings"), job.findings);
    showNotes(part("job-notes"), job.notes);
    part("cancel").hidden = !isActive(job);
    part("follow").hidden = isActive(job) || job.misread || isPlan(job) || !progress || job.objective === "partition-density";
    part("extend").hidden = isActive(job) || job.misread || isPlan(job);
    part("resume").hidden = isActive(job) || job.status === "completed" || !isPlan(job);
    part("resubmit").hidden = !job.misread;
    part("job-misread").hidden = !job.misread;
    part("delete").hidden = isActive(job);
    part("job-progress").hidden = progress === null;
    part("dcut").hidden = job.options.method === "sa";
    part("job-charts").hidden = isPlan(job);
    part("searches").hidden = !isPlan(job);
    if (isActive(job)) this.#extension.close();
    this.#downloads.show(job, this.#data.operations[job.operation]);
    if (progress !== null)
      showFacts(part("job-facts"), isPlan(job) ? planFactsOf(progress) : factsOf(job, progress, this.#data.objectives[job.objective]));
    // On a phone the card is far from the button or the row that led to it.
    if (isNew) bringIntoView(part("job"));
  }
}

/** @param {HTMLElement} card */
function bringIntoView(card) {
  const { top } = card.getBoundingClientRect();
  if (top < 0 || top > innerHeight / 2) card.scrollIntoView();
}
