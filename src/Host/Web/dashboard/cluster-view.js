import { element, part, userText } from "#common/dom.js";
import { count } from "#common/format.js";
import { call } from "#dashboard/api.js";
import { apiUrl } from "#dashboard/connection.js";

const windowMs = 4000;

/** The machines that search, and their throughput over the last few seconds. */
export class ClusterView {
  /** @type {{at: number, trials: Map<string, number>}[]} */
  #samples = [];

  async refresh() {
    /** @type {Cluster} */
    const { nodes, queued, running } = await call(apiUrl("cluster"));
    const now = performance.now();
    while (this.#samples.length > 1 && now - this.#samples[0].at > windowMs) this.#samples.shift();
    part("load").textContent = `${count(running)} running, ${count(queued)} queued`;
    part("nodes").replaceChildren(
      ...nodes.map(({ address, workers, trials }) => {
        const earlier = this.#samples.find((sample) => sample.trials.has(address));
        const gained = Math.max(0, trials - (earlier?.trials.get(address) ?? trials));
        const rate = earlier && gained > 0 ? (1000 * gained) / (now - earlier.at) : 0;
        return element(
          "tr",
          {},
          element("td", {}, userText(address)),
          element("td", { className: "number" }, count(workers)),
          element("td", { className: "number" }, rate > 0 && rate < 10 ? rate.toFixed(1) : count(rate)),
        );
      }),
    );
    this.#samples.push({ at: now, trials: new Map(nodes.map((node) => [node.address, node.trials])) });
  }
}
