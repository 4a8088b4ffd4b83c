// A report's texts come with its data. These are for the numbers that it holds too many of, such as those under a chart's cursor.

/** @param {number} value */
export function count(value) {
  return value.toLocaleString("en-US", { maximumFractionDigits: 0 });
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
