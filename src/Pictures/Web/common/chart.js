const height = 190;
const font = "11px system-ui, sans-serif";

/**
 * An axis in the pages' style.
 * @param {PlotAxis} own
 * @returns {PlotAxis}
 */
export function axis(own) {
  return {
    font,
    labelFont: font,
    labelSize: 16,
    stroke: "#5b6675",
    grid: { stroke: "#edf0f4", width: 1 },
    ticks: { show: false },
    size: (_, labels, index) => (index === 0 ? 24 : 16 + 6.5 * Math.max(1, ...(labels ?? []).map((label) => label?.length ?? 0))),
    ...own,
  };
}

/**
 * A chart that follows its holder's width.
 * @param {HTMLElement} holder
 * @param {Omit<PlotOptions, "width" | "height">} options
 * @param {Plot["data"]} data
 * @returns {Plot}
 */
export function chart(holder, options, data) {
  const plot = new uPlot({ width: holder.clientWidth, height, padding: [10, 18, 0, 0], ...options }, data, holder);
  new ResizeObserver(() => {
    if (holder.clientWidth > 0 && holder.clientWidth !== plot.width) plot.setSize({ width: holder.clientWidth, height });
  }).observe(holder);
  return plot;
}
