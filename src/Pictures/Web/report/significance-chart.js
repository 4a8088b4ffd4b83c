import { part } from "#common/dom.js";
import { count } from "#common/format.js";

const height = 190;
const margin = { top: 26, right: 24, bottom: 38, left: 40 };

/**
 * The histogram of the random graphs' scores, with the network's own score as a line on the same axis.
 * @param {Significance} test
 */
export function showSignificance(test) {
  part("significance-verdict").textContent = test.verdict;
  part("significance-method").textContent = test.method;
  const holder = part("significance-chart");
  draw(holder, test);
  new ResizeObserver(() => draw(holder, test)).observe(holder);
}

/**
 * @param {HTMLElement} holder
 * @param {Significance} test
 */
function draw(holder, { axis, score, nullScores }) {
  const width = holder.clientWidth;
  const [low = score, high = score] = d3.extent([score, ...nullScores]);
  // Scores that differ only by rounding get an axis around their common value.
  const span = high - low > 1e-9 * Math.max(1, Math.abs(high)) ? high - low : Math.abs(high) || 1;
  const x = d3.scaleLinear([low - 0.08 * span, high + 0.08 * span], [margin.left, width - margin.right]);
  const bars = histogram(nullScores.map(x), x(score));
  const y = d3.scaleLinear([0, d3.max(bars, (bar) => bar.count) ?? 1], [height - margin.bottom, margin.top]);

  holder.replaceChildren();
  const svg = d3.select(holder).append("svg").attr("width", width).attr("height", height);
  svg.attr("role", "img").attr("aria-label", "The network’s score against those of the random graphs");
  svg
    .append("g")
    .attr("transform", `translate(0,${y(0)})`)
    .call(d3.axisBottom(x).ticks(width / 110));
  svg
    .append("g")
    .attr("transform", `translate(${margin.left},0)`)
    .call(d3.axisLeft(y).tickValues(y.ticks(4).filter(Number.isInteger)).tickFormat(d3.format(",d")));
  svg
    .selectAll("rect")
    .data(bars)
    .join("rect")
    .attr("x", (bar) => bar.start)
    .attr("width", (bar) => bar.width - 1)
    .attr("y", (bar) => y(bar.count))
    .attr("height", (bar) => y(0) - y(bar.count))
    .append("title")
    .text((bar) => `${count(bar.count)} of the random graphs`);
  svg
    .append("line")
    .attr("class", "own")
    .attr("x1", x(score))
    .attr("x2", x(score))
    .attr("y1", y(0))
    .attr("y2", margin.top - 8);

  /** @param {string} text @param {number} left @param {number} top */
  const label = (text, left, top) => svg.append("text").text(text).attr("x", left).attr("y", top).attr("text-anchor", "middle");
  label("this network", x(score), margin.top - 13).attr("class", "own");
  label(axis, (margin.left + width - margin.right) / 2, height - 4);
}

/**
 * Bars in pixels, wide enough to see. One of their edges is at the network's own score, so no bar mixes better and worse graphs.
 * @param {number[]} positions
 * @param {number} own
 */
function histogram(positions, own) {
  const [low = own, high = own] = d3.extent(positions);
  const width = Math.min(36, Math.max(6, (high - low) / Math.sqrt(2 * positions.length)));
  const counts = d3.rollups(
    positions,
    (group) => group.length,
    (position) => Math.floor((position - own) / width + 1e-6),
  );
  return counts.map(([bin, count]) => ({ start: own + bin * width, width, count }));
}
