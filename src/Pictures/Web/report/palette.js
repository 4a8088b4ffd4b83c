/** @type {Community[]} */
let communities = [];
/** @type {string[]} Of the communities that follow those. */
let undrawnNames = [];
const undrawnColour = "#7f8a99";

/**
 * Colours and names are the figure's, so they come with the data.
 * @param {Network} network
 * @param {string[]} furtherNames Of the communities that are not drawn.
 */
export function usePalette(network, furtherNames) {
  communities = network.communities;
  undrawnNames = furtherNames;
}

/** @param {number} community */
export function colourOf(community) {
  return communities[community]?.colour ?? undrawnColour;
}

/** @param {number} community */
export function nameOf(community) {
  return communities[community]?.name ?? undrawnNames[community - communities.length];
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
