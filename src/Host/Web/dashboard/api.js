import { find, part } from "#common/dom.js";
import { fieldOf, spelled, unfold } from "#dashboard/messages.js";

/** Relative, so that a proxy can serve the dashboard below a prefix. */
const root = "api/v1";

/** The service's answer to a request that it would not carry out. */
export class Refusal extends Error {
  /** @param {Problem | Question} problem */
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

/**
 * @param {string} id
 * @param {string} rest
 */
export function jobUrl(id, rest = "") {
  return `${root}/jobs/${encodeURIComponent(id)}${rest}`;
}

/** @param {string} path */
export function apiUrl(path) {
  return `${root}/${path}`;
}

/**
 * Sends a request, asking for the token first if the service wants one.
 * @template Answer
 * @param {string} url
 * @param {RequestInit} request
 * @returns {Promise<Answer>}
 */
export async function call(url, request = {}) {
  let response = await fetch(url, request);
  if (response.status === 401) {
    await askForToken();
    response = await fetch(url, request);
  }
  if (response.ok) return response.status === 204 ? /** @type {Answer} */ (undefined) : response.json();
  const problem = await response.json().catch(() => ({}));
  throw new Refusal({ detail: problem.title ?? `The service answered ${response.status}.`, ...problem });
}

/**
 * Runs an action, and shows in `notice` why it failed.
 * @param {HTMLElement} notice
 * @param {() => Promise<unknown>} action
 */
export async function attempt(notice, action) {
  try {
    await action();
    notice.textContent = "";
  } catch (error) {
    const form = notice.closest("form, #job") ?? document;
    const { detail, parts } = error instanceof Refusal ? error.problem : { detail: "The service cannot be reached.", parts: undefined };
    notice.replaceChildren(...(parts ? spelled(parts, form) : [detail]));
    for (const { option } of parts ?? []) unfold(option === null ? null : fieldOf(option, form));
    if (!(error instanceof Refusal || error instanceof TypeError)) throw error;
  }
}

/** @type {Promise<unknown> | undefined} */
let asking;

/** Asks for the token, and waits until the browser is signed in. */
function askForToken() {
  if (asking) return asking;
  asking = new Promise((resolve) => addEventListener("signin", resolve, { once: true }));
  const dialog = find("sign-in", HTMLDialogElement);
  const token = find("token", HTMLInputElement);
  dialog.onclose = () => asking && dialog.showModal();
  part("sign-in-form").onsubmit = (event) => {
    event.preventDefault();
    signIn(token.value.trim());
    token.value = "";
  };
  dialog.showModal();
  return asking;
}

/**
 * Trades the token for a session cookie, which links carry too. The token itself is not kept.
 * @param {string} token
 */
export function signIn(token) {
  return attempt(part("sign-in-notice"), async () => {
    // A header cannot carry other characters, and fetch would report that as a network failure.
    const headers = { Authorization: `Bearer ${token.replace(/[^ -~]/g, "?")}` };
    const answer = await fetch(apiUrl("session"), { method: "POST", headers });
    if (!answer.ok)
      throw new Refusal({
        detail: answer.status === 401 ? "That is not this service’s token." : `The service answered ${answer.status}.`,
      });
    asking = undefined;
    find("sign-in", HTMLDialogElement).close();
    dispatchEvent(new Event("signin"));
  });
}
