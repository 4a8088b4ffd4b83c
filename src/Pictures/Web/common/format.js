const whole = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });

/** @param {number} value */
export function count(value) {
  return whole.format(value);
}

/**
 * @param {number} value
 * @param {string} singular
 */
export function counted(value, singular) {
  return `${count(value)} ${value === 1 ? singular : `${singular}s`}`;
}

/**
 * @param {number} value
 * @param {number} digits
 */
export function significant(value, digits) {
  return String(Number(value.toPrecision(digits)));
}

/** @param {number | null} value */
export function score(value) {
  if (value === null) return "undefined";
  const size = Math.abs(value);
  return size === 0 || (size >= 1e-3 && size < 100) ? value.toFixed(6) : significant(value, 9);
}

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 0.9995) return `${Math.round(seconds * 1000)} ms`;
  if (seconds < 59.95) return `${seconds.toFixed(1)} s`;
  const rounded = Math.round(seconds);
  const minutes = Math.floor(rounded / 60);
  return minutes < 60 ? `${minutes} min ${rounded % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/**
 * Turns an identifier such as `timeLimit` or `partition-density` into lower-case words.
 * @param {string} identifier
 */
export function words(identifier) {
  return identifier.replace(/(?<=[a-z])(?=[A-Z])|-/g, " ").toLowerCase();
}

/** @type {Record<string, {name: string, remark: string}>} */
const objectives = {
  modularity: { name: "Modularity", remark: "higher is better" },
  cpm: { name: "CPM quality", remark: "higher is better" },
  map: { name: "Code length", remark: "bits; lower is better" },
  "partition-density": { name: "Partition density", remark: "higher is better" },
};

/**
 * @param {string} objective As `--objective` spells it.
 * @param {number | null} value
 * @returns {Fact}
 */
export function scoreFact(objective, value) {
  const { name, remark } = objectives[objective.toLowerCase()] ?? { name: "Score", remark: "" };
  return { name, value: score(value), remark: value === null ? "the network has no edges" : remark };
}
