import { count } from "#common/format.js";
import { root } from "#report/nesting/tree.js";
import { shadeOf } from "#report/palette.js";

/** @import { Tree } from "#report/nesting/tree.js" */
/** @typedef {Circle & { item: number }} Body A child or a node. */
/** @typedef {import("d3").Selection<SVGSVGElement, undefined, null, undefined>} Sheet */

export const mostDrawn = 150;
const width = 900;
const height = 500;
const nameSize = 12;
const letterWidth = 0.6 * nameSize;

/**
 * Draws a community's largest children as discs, with their own children inside and their strongest ties between.
 * @param {Tree} tree
 * @param {number} community
 * @param {(community: number) => void} open
 */
export function drawChildren(tree, community, open) {
  const { size, top } = tree.nesting;
  const children = tree.childrenOf(community).slice(0, mostDrawn);
  const unit = Math.sqrt((0.36 * width * height) / Math.PI / d3.sum(children, (child) => size[child]));
  const bodies = children.map((item) => ({ item, x: Number.NaN, y: Number.NaN, r: unit * Math.sqrt(size[item]) }));
  const sheet = arrange(bodies, tree.tiesWithin(community), (body) => 1.08 * body.r + 6, 1);
  for (const { item, x, y, r } of bodies) {
    const disc = sheet.append("g").attr("class", "child").attr("transform", `translate(${x} ${y})`);
    disc.on("click", () => open(item));
    disc.append("title").text(`Community ${tree.nameOf(item)}: ${tree.sizeText(size[item])}`);
    disc.append("circle").attr("r", r).attr("fill", shadeOf(top[item], 0.8)).attr("stroke", shadeOf(top[item], -0.1));
    for (const inner of packed(tree, item, r)) {
      const circle = disc.append("circle").attr("cx", inner.x).attr("cy", inner.y).attr("r", inner.r);
      circle.attr("fill", shadeOf(top[item], 0.62));
    }

    // The trail gives the rest of a path that does not fit.
    const name = tree.nameOf(item);
    const names = [name, community === root ? name : `:${tree.nesting.step[item]}`];
    const main = tree.nesting.main[item].slice(0, 1);
    /** @param {string} text */
    const fits = (text) => text.length * letterWidth < 1.8 * r && r > 8;
    const sizes = [tree.sizeText(size[item]), count(size[item])];
    const details = [sizes.find(fits) ?? sizes[1], ...main.map((node) => labelOf(tree, node)).filter((label) => /\p{L}/u.test(label))];
    const lines = names.some(fits) ? [names.find(fits), ...details.filter(fits)].slice(0, Math.max(1, r / nameSize)) : [];
    lines.forEach((line, row) => {
      const text = disc.append("text").attr("y", 1.2 * nameSize * (row - (lines.length - 1) / 2));
      text.attr("font-weight", row === 0 ? "bold" : null).text(line ?? "");
    });
  }
  return sheet.node();
}

/**
 * Draws some nodes of a community that has no children, with the edges among them.
 * @param {Tree} tree
 * @param {number} community
 * @param {number[]} drawn By falling degree.
 * @param {number | undefined} selected
 * @param {(node: number) => void} show
 */
export function drawNodes(tree, community, drawn, selected, show) {
  const { edges, nodes } = tree.network;
  const mostNamed = 40;
  const bodies = drawn.map((item) => ({
    item,
    x: Number.NaN,
    y: Number.NaN,
    r: 4 + 9 * Math.sqrt(nodes.degree[item] / (nodes.degree[drawn[0]] || 1)),
  }));
  const named = new Set([...drawn.slice(0, mostNamed), selected]);
  const isDrawn = new Set(drawn);
  const ties = d3
    .range(edges.source.length)
    .filter((edge) => isDrawn.has(edges.source[edge]) && isDrawn.has(edges.target[edge]) && edges.weight[edge] > 0)
    .map((edge) => ({ source: edges.source[edge], target: edges.target[edge], weight: edges.weight[edge] }));
  /** @param {Body} body */
  const room = ({ item, r }) => (named.has(item) ? Math.max(r + 20, (letterWidth * labelOf(tree, item).length) / 2 + 6) : r + 8);
  const sheet = arrange(bodies, ties, room, 0.15);
  for (const { item, x, y, r } of bodies) {
    const mark = sheet.append("g").attr("class", "child").attr("transform", `translate(${x} ${y})`);
    mark.attr("aria-current", item === selected || null).on("click", () => show(item));
    mark.append("title").text(nodes.name[item]);
    mark.append("circle").attr("r", r).attr("fill", shadeOf(tree.nesting.top[community], 0)).attr("stroke", "white");
    if (named.has(item))
      mark
        .append("text")
        .attr("y", r + 9)
        .text(labelOf(tree, item));
  }
  return sheet.node();
}

/**
 * @param {Tree} tree
 * @param {number} node
 */
function labelOf({ network: { nodes } }, node) {
  return nodes.label[node] ?? nodes.name[node];
}

/**
 * The circles of a community's children, within a disc around the origin.
 * @param {Tree} tree
 * @param {number} community
 * @param {number} radius
 * @returns {Circle[]}
 */
function packed(tree, community, radius) {
  const circles = tree.childrenOf(community).map((child) => ({ r: Math.sqrt(tree.nesting.size[child]) }));
  if (circles.length === 0 || radius < 6) return [];
  const placed = d3.packSiblings(circles);
  const scale = (0.96 * radius) / d3.packEnclose(placed).r;
  return placed.map(({ x, y, r }) => ({ x: scale * x, y: scale * y, r: 0.93 * scale * r }));
}

/**
 * Places the bodies by forces, fits them to the sheet, and returns that with their ties drawn.
 * @param {Body[]} bodies
 * @param {Tie[]} ties Between items. Those with an end that has no body are left out.
 * @param {(body: Body) => number} room The radius that a body keeps free.
 * @param {number} thickness Scales the ties' lines.
 * @returns {Sheet}
 */
function arrange(bodies, ties, room, thickness) {
  const byItem = d3.index(bodies, (body) => body.item);
  const links = ties.flatMap(({ source, target, weight }) => {
    const [from, to] = [byItem.get(source), byItem.get(target)];
    return from && to && from !== to ? [{ source: from, target: to, weight }] : [];
  });
  const typical = d3.mean(bodies, room) ?? 1;
  const springs = d3.forceLink(links).distance(({ source, target }) => room(source) + room(target));
  d3.forceSimulation(bodies)
    .force("springs", springs)
    .force("charge", d3.forceManyBody().strength(-0.12 * typical ** 2))
    .force("solid", d3.forceCollide(room).iterations(3))
    .force("x", d3.forceX().strength(0.03))
    .force("y", d3.forceY().strength(0.16))
    .stop()
    .tick(300);

  const [left, right] = [d3.min(bodies, (body) => body.x - room(body)) ?? 0, d3.max(bodies, (body) => body.x + room(body)) ?? 0];
  const [top, bottom] = [d3.min(bodies, (body) => body.y - room(body)) ?? 0, d3.max(bodies, (body) => body.y + room(body)) ?? 0];
  const scale = Math.min(1.5, width / (right - left), height / (bottom - top));
  for (const body of bodies) {
    body.x = width / 2 + scale * (body.x - (left + right) / 2);
    body.y = height / 2 + scale * (body.y - (top + bottom) / 2);
    body.r *= scale;
  }

  const sheet = d3.create("svg").attr("viewBox", `0 0 ${width} ${height}`).attr("font-size", nameSize);
  const heaviest = d3.max(links, (link) => link.weight) ?? 1;
  for (const { source, target, weight } of links) {
    const line = sheet.append("line").attr("x1", source.x).attr("y1", source.y).attr("x2", target.x).attr("y2", target.y);
    line.attr("stroke-width", 0.6 + 6 * thickness * (weight / heaviest) ** 0.7);
  }
  return sheet;
}
