// The API gives live figures as numbers. They are written here as Wording.cs writes them for the command.
import { significant } from "#common/format.js";

/** @param {number | null} value */
export function score(value) {
  if (value === null) return "undefined";
  const size = Math.abs(value);
  return size === 0 || (size >= 1e-3 && size < 1e12) ? value.toFixed(6) : significant(value, 7).toUpperCase();
}

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 60) return `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60 ? `${minutes} min ${Math.floor(seconds % 60)} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/**
 * Turns an identifier such as `timeLimit` or `partition-density` into lower-case words.
 * @param {string} identifier
 */
export function words(identifier) {
  return identifier.replace(/(?<=[a-z])(?=[A-Z])|-/g, " ").toLowerCase();
}
