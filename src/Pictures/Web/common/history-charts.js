import { axis, chart } from "#common/chart.js";
import { significant } from "#common/format.js";

/** The best score and D_cut over time, as two charts that share a cursor. */
export class HistoryCharts {
  /** @type {Plot} */
  #score;
  /** @type {Plot} */
  #dCut;
  /** @type {ChartMoment[]} */
  #history = [];

  /**
   * @param {HTMLElement} scoreHolder
   * @param {HTMLElement} dCutHolder
   */
  constructor(scoreHolder, dCutHolder) {
    const history = () => this.#history;
    this.#score = timeChart(scoreHolder, "Score", "#2b66b1", history, (moment) => moment.scoreText);
    this.#dCut = timeChart(dCutHolder, "D_cut", "#d9822b", history, (moment) => significant(moment.dCut ?? 0, 4));
  }

  /** @param {ChartMoment[]} history In order of time. */
  show(history) {
    this.#history = history;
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
 * @param {() => ChartMoment[]} history
 * @param {(moment: ChartMoment) => string | null} textOf
 */
function timeChart(holder, label, stroke, history, textOf) {
  /**
   * @param {(moment: ChartMoment) => string | null} text
   * @returns {import("uplot").Series.Value}
   */
  const atCursor = (text) => (_plot, value, _series, index) => (value === null || index === null ? "–" : (text(history()[index]) ?? "–"));
  return chart(
    holder,
    {
      cursor: { y: false, sync: { key: "history" } },
      scales: { x: { time: false, range: (plot, from, to) => [from === plot.data[0][0] ? 0 : from, to || 1] }, y: { range: paddedRange } },
      axes: [axis({ label: "seconds", values: tickLabels }), axis({ values: tickLabels })],
      series: [
        { label: "Time", value: atCursor((moment) => moment.timeText) },
        {
          label,
          stroke,
          width: 2,
          paths: uPlot.paths.stepped?.({ align: 1 }),
          points: { show: (plot) => plot.data[0].length < 12, size: 5, fill: stroke },
          value: atCursor(textOf),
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
