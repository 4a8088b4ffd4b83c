import { askForToken, signInCount } from "#dashboard/account.js";
import { exchange, Refusal } from "#dashboard/connection.js";

/**
 * Sends a request, asking for the token first if the service wants one.
 * @template Answer
 * @param {string} url
 * @param {Call<Answer>} request
 * @returns {Promise<Answer>}
 */
export async function call(url, request = {}) {
  const signInsBefore = signInCount();
  try {
    return await exchange(url, request);
  } catch (error) {
    if (!(error instanceof Refusal && error.status === 401)) throw error;
    // The user may have signed in while this refusal was on its way.
    if (signInCount() === signInsBefore) await askForToken();
    return exchange(url, request);
  }
}

/**
 * @param {Record<string, string>} values
 * @returns {RequestInit}
 */
export function postOf(values) {
  return { method: "POST", body: JSON.stringify(values), headers: { "Content-Type": "application/json" } };
}
