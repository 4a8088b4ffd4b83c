import { part } from "#common/dom.js";
import { HistoryCharts } from "#common/history-charts.js";
import { attempt } from "#dashboard/actions.js";
import { call } from "#dashboard/api.js";
import { jobUrl, mayPass } from "#dashboard/connection.js";
import { duration, score } from "#dashboard/format.js";

const mostMoments = 4000;
const longestGap = 10;

/** A single search's score and D_cut over time. */
export class HistoryView {
  #charts = new HistoryCharts(part("score-chart"), part("dcut-chart"));
  /** @type {Moment[]} */
  #moments = [];
  /** @type {Job | undefined} */
  #job;
  #isStale = false;
  #asked = 0;

  reset() {
    this.#asked++;
    this.#job = undefined;
    this.#moments = [];
    this.#charts.show([]);
  }

  /**
   * While the job runs on in view, each answer adds a moment. Otherwise the service has the history, thinned.
   * @param {Job} job
   */
  follow(job) {
    const before = this.#job;
    this.#job = job;
    if (job.progress === null) return;
    const gap = job.progress.seconds - (before?.progress?.seconds ?? 0);
    const isSame = job.status === before?.status && job.finishedAt === before.finishedAt && before.progress !== null;
    if (!isSame || gap < 0 || gap > longestGap || this.#moments.length > mostMoments || this.#isStale) this.#load(job.id);
    if (!isSame || gap !== 0) this.#draw();
  }

  /** @param {string} id */
  #load(id) {
    const turn = ++this.#asked;
    const isCurrent = () => turn === this.#asked;
    this.#isStale = false;
    this.#moments = this.#moments.slice(-mostMoments / 2);
    const load = async () => {
      try {
        /** @type {Moment[]} */
        const moments = await call(jobUrl(id, "/history"));
        if (!isCurrent()) return;
        this.#moments = moments;
        this.#draw();
      } catch (error) {
        if (isCurrent()) this.#isStale = mayPass(error);
        throw error;
      }
    };
    attempt(part("history-notice"), load, isCurrent);
  }

  #draw() {
    const now = this.#job?.progress;
    if (now && now.seconds > (this.#moments.at(-1)?.seconds ?? -1)) this.#moments.push(now);
    this.#charts.show(this.#moments.map((moment) => ({ ...moment, timeText: duration(moment.seconds), scoreText: score(moment.score) })));
  }
}
