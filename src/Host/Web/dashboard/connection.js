/** Relative, so that a proxy can serve the dashboard below a prefix. */
const root = "api/v1";

const usualPatienceMs = 30000;

/** Why a request was not carried out, in words for the user. */
export class Refusal extends Error {
  /**
   * @param {Problem | Question} problem
   * @param {number} status That of the service's answer, or 0 if there was none.
   */
  constructor(problem, status = 0) {
    super(problem.detail);
    this.problem = problem;
    this.status = status;
  }
}

/**
 * The question that a refusal asks about a file, or null.
 * @param {unknown} error
 */
export function questionOf(error) {
  return error instanceof Refusal && "readings" in error.problem ? error.problem : null;
}

/**
 * Whether asking again may help: the service gave no answer, or it or its proxy failed.
 * @param {unknown} error
 */
export function mayPass(error) {
  return error instanceof Refusal && (error.status === 0 || error.status >= 500);
}

/** @param {string} path */
export function apiUrl(path) {
  return `${root}/${path}`;
}

/**
 * @param {string} id
 * @param {string} rest
 */
export function jobUrl(id, rest = "") {
  return apiUrl(`jobs/${encodeURIComponent(id)}${rest}`);
}

/**
 * Sends one request. None can hang for good: it has a time limit, unless it has a signal by which the user can stop it.
 * @template Answer
 * @param {string} url
 * @param {Call<Answer>} request
 * @returns {Promise<Answer>}
 */
export async function exchange(url, { read = readJson, patienceMs = usualPatienceMs, ...request } = {}) {
  const clock = new AbortController();
  const timer = request.signal ? undefined : setTimeout(() => clock.abort(), patienceMs);
  try {
    const response = await fetch(url, { signal: clock.signal, ...request });
    if (response.ok) return await read(response);
    const problem = await response.json().catch(() => ({}));
    throw new Refusal({ detail: problem.title ?? `The service answered ${response.status}.`, ...problem }, response.status);
  } catch (error) {
    if (error instanceof Refusal || request.signal?.aborted) throw error;
    if (clock.signal.aborted) throw new Refusal({ detail: `The service did not answer within ${patienceMs / 1000} seconds.` });
    const isForeign = error instanceof SyntaxError;
    throw new Refusal({
      detail: isForeign ? "The answer did not come from the service. Reload the page." : "The service cannot be reached.",
    });
  } finally {
    clearTimeout(timer);
  }
}

/** @param {Response} response */
async function readJson(response) {
  return response.status === 204 ? undefined : response.json();
}
