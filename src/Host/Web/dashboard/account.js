import { find, part } from "#common/dom.js";
import { attempt, oneAtATime } from "#dashboard/actions.js";
import { apiUrl, exchange, Refusal } from "#dashboard/connection.js";

const recheckMs = 1000;
const dialog = find("sign-in", HTMLDialogElement);

/** @type {Session | undefined} The account whose jobs and files this page holds. */
let holder;
/** @type {Promise<unknown> | undefined} */
let asking;
let signIns = 0;
let isLeaving = false;

export function signInCount() {
  return signIns;
}

export function connectAccount() {
  const token = find("token", HTMLInputElement);
  const submit = find("sign-in-submit", HTMLButtonElement);
  dialog.onclose = () => asking && dialog.showModal();
  part("sign-in-form").onsubmit = (event) => {
    event.preventDefault();
    const typed = token.value.trim();
    token.value = "";
    oneAtATime(submit, () => attempt(part("sign-in-notice"), () => signIn(typed)));
  };
  part("sign-out").onclick = () =>
    oneAtATime(part("sign-out"), () =>
      attempt(part("notice"), async () => {
        await exchange(apiUrl("session"), { method: "DELETE" }).catch((error) => {
          // A session that has ended already needs no signing out.
          if (error.status !== 401) throw error;
        });
        await startAfresh();
      }),
    );
}

/**
 * Says whose token this browser holds. If that has changed, here or in another tab, the page starts afresh.
 * @param {Session} session
 */
export async function showAccount(session) {
  holder ??= session;
  if (holder.name !== session.name || holder.isAdministrator !== session.isAdministrator) await startAfresh();
  part("account").hidden = !session.needsToken;
  part("account-name").textContent = session.name;
  part("job-table").classList.toggle("with-owners", session.needsToken && session.isAdministrator);
}

/** Asks for the token, and waits until the browser is signed in. */
export function askForToken() {
  if (asking) return asking;
  asking = new Promise((resolve) => addEventListener("signin", resolve, { once: true }));
  dialog.showModal();
  watchForSignIn(asking);
  return asking;
}

/**
 * Another tab may sign the browser in while this one asks.
 * @param {Promise<unknown>} question
 */
async function watchForSignIn(question) {
  while (asking === question) {
    await new Promise((resolve) => setTimeout(resolve, recheckMs));
    if (asking === question && !document.hidden) await exchange(apiUrl("session")).then(resumeAs, () => {});
  }
}

/**
 * Trades the token for a session cookie, which links carry too. The token itself is not kept.
 * @param {string} token
 */
export async function signIn(token) {
  // A header cannot carry other characters, and fetch would report that as a network failure.
  const headers = { Authorization: `Bearer ${token.replace(/[^ -~]/g, "?")}` };
  await exchange(apiUrl("session"), { method: "POST", headers }).catch(refusedAs("That is not this service’s token."));
  await exchange(apiUrl("session")).then(resumeAs, refusedAs("The token is right, but this browser must allow the service’s cookie."));
}

/**
 * Lets the requests that wait for a token go on, but only if they are the same account's.
 * @param {Session} session
 */
async function resumeAs(session) {
  await showAccount(session);
  signIns++;
  asking = undefined;
  dialog.close();
  part("notice").textContent = "";
  dispatchEvent(new Event("signin"));
}

/** @param {string} detail What a 401 means here. */
function refusedAs(detail) {
  return (/** @type {Refusal} */ error) => {
    throw error.status === 401 ? new Refusal({ detail }, error.status) : error;
  };
}

/** Loading the page again leaves nothing of an account behind. The promise never settles, so nothing more is done here. */
function startAfresh() {
  document.body.style.visibility = "hidden";
  if (!isLeaving) location.replace(location.pathname);
  isLeaving = true;
  return new Promise(() => {});
}
