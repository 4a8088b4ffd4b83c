// The largest communities get colours that are far apart; the rest walk round the hue circle by the golden angle.
const leading = (
  "#3b75b8 #ee8a2b #3f9e6a #d6504b #8a67b8 #2fa9b8 #d4ae24 #dd77ae #96684f #8aae3c " +
  "#4a4f9c #a83a68 #1f7272 #ef9a84 #7aaee0 #7b7a24 #b79ad8 #69c29c #b5501c #64748b"
).split(" ");

/** @type {string[]} */
const colours = [...leading];

/** @param {number} community */
export function colourOf(community) {
  colours[community] ??= d3.hcl(community * 137.508, 36 + 7 * (community % 2), 54 + 9 * (community % 3)).formatHex();
  return colours[community];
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
