import { spacing } from "./community-layout.js";
import { sunflower } from "./geometry.js";

const gravity = 0.12;

/**
 * Spreads a community's members over its disc, sized by their strength.
 * @param {Network} network
 * @param {number[]} members
 * @param {Disc} disc
 * @param {number} strongest The strength that gets the largest mark.
 * @returns {Mark[]}
 */
export function makeMarks(network, members, disc, strongest) {
  const home = { ...disc, r: spacing * Math.sqrt(members.length) };
  const largest = Math.min(26, 8 + 0.35 * Math.sqrt(members.length));
  return members.map((node, index) => ({
    ...sunflower(home, index, members.length),
    r: strongest > 0 ? 2.5 + largest * Math.sqrt(network.nodes.strength[node] / strongest) : 10,
    node,
    community: home.community,
    home,
  }));
}

/**
 * @param {Network} network
 * @param {number[]} edges
 * @param {Mark[]} marks Of all the edges' ends.
 * @returns {Line[]}
 */
export function makeLines(network, edges, marks) {
  const markOf = new Map(marks.map((mark) => [mark.node, mark]));
  return edges.flatMap((edge) => {
    const source = markOf.get(network.edges.source[edge]);
    const target = markOf.get(network.edges.target[edge]);
    return source && target ? [{ source, target, weight: network.edges.weight[edge], community: network.edges.community[edge] }] : [];
  });
}

/**
 * A force layout in which each mark is drawn to its community's place, and edges between communities pull only weakly.
 * It has a fixed number of steps, so that the picture is the same on a fast and a slow machine.
 * @param {Mark[]} marks
 * @param {Line[]} lines
 * @param {{reach: number, widening: number}} shape How far marks repel each other, and how much wider than tall they spread.
 * @returns {() => boolean} Takes one step; false once the layout has settled.
 */
export function nodeLayout(marks, lines, { reach, widening }) {
  const degree = d3.rollup(
    lines.flatMap((line) => [line.source, line.target]),
    (ends) => ends.length,
    (mark) => mark,
  );
  /** @param {Line} line */
  const stiffness = ({ source, target }) =>
    (source.home === target.home ? 0.5 : 0.04) / Math.min(degree.get(source) ?? 1, degree.get(target) ?? 1);
  const springs = d3
    .forceLink(lines.filter((line) => line.source !== line.target))
    .distance((line) => line.source.r + line.target.r + 1.6 * spacing)
    .strength(stiffness);
  // Repulsion that falls as 1/d would balance this gravity when n marks fill a disc of radius spacing·√n.
  // The springs pull a large community together harder than a small one, so it gets more.
  const repulsion = d3
    .forceManyBody()
    .strength((_, index) => -gravity * spacing ** 2 * Math.max(1.4, 1.3 * Math.log(marks[index].home.r / spacing) - 1.3))
    .distanceMax(reach)
    .theta(marks.length > 1000 ? 1.5 : 1);
  let stepsLeft = marks.length > 1000 ? 100 : 240;
  const simulation = d3
    .forceSimulation(marks)
    .stop()
    .alphaDecay(1 - 0.005 ** (1 / stepsLeft))
    .force("springs", springs)
    .force("repulsion", repulsion)
    .force("x", d3.forceX((_, index) => marks[index].home.x).strength(gravity / widening))
    .force("y", d3.forceY((_, index) => marks[index].home.y).strength(gravity * widening));
  const solidFrom = Math.floor(stepsLeft / 3);
  return () => {
    if (stepsLeft === 0) return false;
    if (stepsLeft-- === solidFrom) {
      simulation.force(
        "solid",
        d3.forceCollide((_, index) => marks[index].r + 4),
      );
    }
    simulation.tick();
    return true;
  };
}
