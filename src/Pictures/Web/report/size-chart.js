import { axis, chart } from "#common/chart.js";
import { count } from "#common/format.js";
import { colourOf, nameOf } from "#report/palette.js";

const mostBars = 60;

/**
 * One bar per community, or size against rank on logarithmic axes when there are too many for bars.
 * @param {HTMLElement} holder
 * @param {Network} network
 */
export function showSizes(holder, { sizes, unit }) {
  /** @param {Plot} _ @param {number | null} value */
  const value = (_, value) => (value === null ? "–" : count(value));
  const series = { label: `Size in ${unit}s`, value };
  const cursor = { y: false, drag: { x: false } };
  const total = d3.sum(sizes, (run) => run.count);
  if (total <= mostBars) {
    const heights = sizes.flatMap((run) => d3.range(run.count).map(() => run.size));
    const incrs = d3.range(8).flatMap((power) => [1, 2, 5].map((step) => step * 10 ** power));
    const isNumbered = d3.range(total).every((community) => nameOf(community) === String(community));
    const paths = uPlot.paths.bars?.({ size: [0.8, 44], disp: { fill: { unit: 3, values: () => d3.range(total).map(colourOf) } } });
    chart(
      holder,
      {
        cursor: { ...cursor, points: { show: false } },
        scales: { x: { time: false, range: [-0.6, total - 0.4] }, y: { range: [0, 1.05 * (heights[0] || 1)] } },
        axes: [axis({ label: isNumbered ? "community" : "rank, from 0", incrs, space: 24, grid: { show: false } }), axis({ incrs })],
        series: [
          { label: "Community", value: (_, community) => (community === null ? "–" : nameOf(community)) },
          { ...series, paths, width: 0, points: { show: false } },
        ],
      },
      [d3.range(total), heights],
    );
    return;
  }

  /** @param {Plot} _ @param {number} _axis @param {number} _low @param {number} high */
  const splits = (_, _axis, _low, high) => d3.range(Math.floor(Math.log10(high)) + 1).map((power) => 10 ** power);

  // A run of equal sizes needs only its first and last rank.
  const ends = d3.cumsum(sizes, (run) => run.count);
  const points = sizes.flatMap((run, index) => [...new Set([ends[index] - run.count + 1, ends[index]])].map((rank) => [rank, run.size]));
  chart(
    holder,
    {
      cursor,
      scales: { x: { time: false, distr: 3, range: [1, total] }, y: { distr: 3, range: [0.8, 1.5 * sizes[0].size] } },
      axes: [axis({ label: "rank", splits }), axis({ splits })],
      series: [
        { label: "Rank", value },
        { ...series, stroke: "#3f9e6a", fill: "#3f9e6a22", width: 2, points: { show: false } },
      ],
    },
    [points.map(([rank]) => rank), points.map(([, size]) => size)],
  );
}
