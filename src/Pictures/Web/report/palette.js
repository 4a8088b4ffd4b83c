/** @type {Community[]} */
let communities = [];

/**
 * Colours and names are the figure's, so they come with the data.
 * @param {Network} network
 */
export function usePalette(network) {
  communities = network.communities;
}

/** @param {number} community */
export function colourOf(community) {
  return communities[community].colour;
}

/** @param {number} community */
export function nameOf(community) {
  return communities[community].name;
}

/**
 * @param {number} community
 * @param {number} amount From -1 (black) to 1 (white).
 */
export function shadeOf(community, amount) {
  return d3.interpolateRgb(colourOf(community), amount < 0 ? "black" : "white")(Math.abs(amount));
}

/** @type {string[]} */
const tints = [];

/** @param {number} community */
export function tintOf(community) {
  tints[community] ??= shadeOf(community, 0.42);
  return tints[community];
}
