import { part } from "#common/dom.js";

/** @import { Atlas } from "#report/atlas.js" */

/**
 * Marks a node's way through the alluvial chart: its block in each layer is outlined, and a line joins the blocks.
 * @param {Atlas} atlas
 * @param {Focus | null} focus
 */
export function markInAlluvial(atlas, focus) {
  const chart = part("alluvial-chart");
  chart.querySelector(".followed")?.remove();
  part("followed-name").textContent = "Find or click a node below to follow it through this chart.";
  if (focus?.node === undefined || atlas.network.kind !== "Layered") return;

  const { nodes } = atlas.network;
  const blocks = atlas.statesOf(focus.node).flatMap((state) => {
    // A chart of many layers leaves some out, and the smallest communities share a block that has no number.
    const column = [...chart.querySelectorAll(`rect[data-layer="${nodes.part?.[state]}"]`)].filter(
      (block) => block instanceof SVGRectElement,
    );
    const own = column.find((block) => block.dataset.community === String(nodes.community[state]));
    return own ?? column.find((block) => block.dataset.community === undefined) ?? [];
  });
  if (blocks.length === 0) return;

  const columns = [...new Set([...chart.querySelectorAll("rect[data-layer]")].map((block) => block.getAttribute("data-layer")))];
  const steps = blocks.map((block) => {
    const [x, y, width, height] = [block.x, block.y, block.width, block.height].map((length) => length.baseVal.value);
    return { x, y, width, height, column: columns.indexOf(block.getAttribute("data-layer")) };
  });
  const marks = d3.select(blocks[0].parentElement).append("g").attr("class", "followed");
  for (const [from, to] of d3.pairs(steps)) {
    const course = d3.line().curve(d3.curveBumpX)([
      [from.x + from.width, from.y + from.height / 2],
      [to.x, to.y + to.height / 2],
    ]);
    marks
      .append("path")
      .attr("d", course)
      .classed("absent", to.column > from.column + 1);
  }
  for (const { x, y, width, height } of steps) {
    marks.append("rect").attr("x", x).attr("y", y).attr("width", width).attr("height", height);
  }
  part("followed-name").textContent =
    `The dark line follows \u2068${nodes.name[focus.node]}\u2069. It is dotted past layers that lack the node.`;
}
