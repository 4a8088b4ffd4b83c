import { boxAround, layFlat } from "./geometry.js";

/** The radius that a community needs per square root of its node count. */
export const spacing = 17;

/** Later communities are set in rows, ties or not. */
export const mostSimulated = 1500;
const aspect = 1.45;

/**
 * Gives each community a disc whose area follows its node count. Tied communities attract each other;
 * those without ties go in rows below.
 * @param {number[]} nodeCounts By community; one without nodes gets a disc of no size.
 * @param {Tie[]} ties
 * @param {number} looseness The space around a disc, as a share of the typical radius.
 * @returns {Disc[]} By community.
 */
export function placeCommunities(nodeCounts, ties, looseness) {
  const discs = nodeCounts.map((count, community) => ({ community, x: Number.NaN, y: Number.NaN, r: spacing * Math.sqrt(count) }));
  /** @param {Set<number>} among */
  const tiesWithin = (among) => ties.filter((tie) => among.has(tie.source) && among.has(tie.target));
  const candidates = new Set(
    d3
      .range(discs.length)
      .filter((community) => nodeCounts[community] > 0)
      .slice(0, mostSimulated),
  );
  const coreTies = tiesWithin(candidates);
  const tied = new Set(coreTies.flatMap((tie) => [tie.source, tie.target]));
  const core = discs.filter((disc) => tied.has(disc.community));
  const links = coreTies.map((tie) => ({ source: discs[tie.source], target: discs[tie.target], weight: tie.weight }));
  arrange(core, links, looseness);
  shelve(
    discs.filter((disc) => !tied.has(disc.community)),
    boxAround(core),
  );
  return discs;
}

/**
 * @param {Disc[]} discs
 * @param {{source: Disc, target: Disc, weight: number}[]} links
 * @param {number} looseness
 */
function arrange(discs, links, looseness) {
  // The radius of the disc that a random node lives in.
  const typical = d3.sum(discs, ({ r }) => r ** 3) / d3.sum(discs, ({ r }) => r ** 2);
  /** @param {Disc} disc */
  const room = (disc) => disc.r + looseness * Math.sqrt(typical * disc.r);
  const pull = new Float64Array((d3.max(discs, (disc) => disc.community) ?? 0) + 1);
  for (const { source, target, weight } of links) {
    pull[source.community] += weight;
    pull[target.community] += weight;
  }

  // The page waits for this layout, so a crowded one takes fewer and rougher steps.
  const haste = discs.length > 300 ? 2 : 1;
  const springs = d3
    .forceLink(links)
    .distance((link) => room(link.source) + room(link.target))
    .strength((link) => link.weight / Math.min(pull[link.source.community], pull[link.target.community]));
  const simulation = d3
    .forceSimulation(discs)
    .stop()
    .force("springs", springs)
    .force(
      "repulsion",
      d3
        .forceManyBody()
        .strength((_, index) => -0.12 * room(discs[index]) ** 2)
        .theta(0.9 * haste),
    );
  // Discs first pass through each other to untangle, and only then become solid.
  simulation
    .force("x", d3.forceX().strength(0.03))
    .force("y", d3.forceY().strength(0.03))
    .alphaDecay(0.02 * haste)
    .tick(100 / haste);
  layFlat(discs);
  simulation
    .force("solid", d3.forceCollide(room).iterations(2))
    .alpha(0.7)
    .alphaDecay(0.04 * haste);
  for (let round = 0; round < 32 / haste && discs.length > 0; round++) {
    // Gravity pulls harder along the side that is too long for the page.
    const { left, top, right, bottom } = boxAround(discs);
    const excess = Math.min(3, Math.max(0.6, ((right - left) / (bottom - top) / aspect) ** 2));
    simulation.force("x", d3.forceX().strength(0.04 * excess)).force("y", d3.forceY().strength(0.18 / excess));
    simulation.tick(5);
  }
}

/**
 * @param {Disc[]} discs
 * @param {Box} above
 */
function shelve(discs, above) {
  /** @param {Disc} disc */
  const room = (disc) => (disc.r > 0 ? 2 * disc.r + spacing : 0);
  const area = d3.sum(discs, (disc) => room(disc) ** 2) + (above.right - above.left) * (above.bottom - above.top);
  const width = Math.max(above.right - above.left, Math.sqrt(aspect * area));
  /** @type {Disc[][]} */
  const rows = [];
  let used = Number.POSITIVE_INFINITY;
  for (const disc of discs) {
    if (used + room(disc) > width) {
      rows.push([]);
      used = 0;
    }
    rows[rows.length - 1].push(disc);
    used += room(disc);
  }

  let top = above.bottom + 0.04 * (above.bottom - above.top);
  for (const row of rows) {
    const height = d3.max(row, room) ?? 0;
    let left = (above.left + above.right - d3.sum(row, room)) / 2;
    for (const disc of row) {
      disc.x = left + room(disc) / 2;
      disc.y = top + height / 2;
      left += room(disc);
    }
    top += height;
  }
}
