import { axis, chart } from "#common/chart.js";
import { duration, score, significant } from "#common/format.js";

/** The best score and D_cut over time, as two charts that share a cursor. */
export class HistoryCharts {
  /** @type {Plot} */
  #score;
  /** @type {Plot} */
  #dCut;

  /**
   * @param {HTMLElement} scoreHolder
   * @param {HTMLElement} dCutHolder
   */
  constructor(scoreHolder, dCutHolder) {
    this.#score = timeChart(scoreHolder, "Score", "#2b66b1", score);
    this.#dCut = timeChart(dCutHolder, "D_cut", "#d9822b", (value) => significant(value, 4));
  }

  /** @param {Moment[]} history In order of time. */
  show(history) {
    const times = history.map((moment) => moment.seconds);
    this.#score.setData([times, history.map((moment) => moment.score)]);
    // D_cut is not yet set while the first bank fills. It stays zero when all of that bank's partitions are the same.
    const first = history.findIndex((moment) => moment.dCut);
    this.#dCut.setData([times, history.map((moment, index) => (index < first ? null : moment.dCut))]);
  }
}

/**
 * @param {HTMLElement} holder
 * @param {string} label
 * @param {string} stroke
 * @param {(value: number) => string} format
 */
function timeChart(holder, label, stroke, format) {
  return chart(
    holder,
    {
      cursor: { y: false, sync: { key: "history" } },
      scales: { x: { time: false, range: (plot, from, to) => [from === plot.data[0][0] ? 0 : from, to || 1] }, y: { range: paddedRange } },
      axes: [axis({ label: "seconds", values: tickLabels }), axis({ values: tickLabels })],
      series: [
        { label: "Time", value: (_, seconds) => (seconds === null ? "–" : duration(seconds)) },
        {
          label,
          stroke,
          width: 2,
          paths: uPlot.paths.stepped?.({ align: 1 }),
          points: { show: (plot) => plot.data[0].length < 12, size: 5, fill: stroke },
          value: (_, value) => (value === null ? "–" : format(value)),
        },
      ],
    },
    [[], []],
  );
}

/**
 * @param {Plot} _
 * @param {number | null} low
 * @param {number | null} high
 * @returns {[number, number]}
 */
function paddedRange(_, low, high) {
  if (low === null || high === null) return [0, 1];
  const margin = Math.max(0.08 * (high - low), (low === high ? 1e-2 : 1e-7) * Math.abs(high)) || 1;
  return [low < 0 ? low - margin : Math.max(low - margin, -0.03 * margin), high + margin];
}

/**
 * Late gains are in the sixth decimal, which uPlot's own labels would round away.
 * @param {Plot} _
 * @param {number[]} ticks
 */
function tickLabels(_, ticks) {
  return ticks.map((tick) => significant(tick, 10));
}
