import { find, part } from "#common/dom.js";
import { connectAccount, showAccount, signIn } from "#dashboard/account.js";
import { attempt, ignoreSecondClicks } from "#dashboard/actions.js";
import { call } from "#dashboard/api.js";
import { ClusterView } from "#dashboard/cluster-view.js";
import { apiUrl, Refusal } from "#dashboard/connection.js";
import { JobList } from "#dashboard/job-list.js";
import { JobView } from "#dashboard/job-view.js";
import { NewJob } from "#dashboard/new-job.js";

// A browser opens only six connections to a host, so the page asks again and again and holds no event stream.
const pollMs = 1000;
const slowMs = 5000;

/** @type {DashboardData} */
const data = JSON.parse(part("data").textContent ?? "");
const jobs = new JobList(refresh);
const newJob = new NewJob(data, (accepted) => {
  jobs.showNewest();
  location.hash = accepted.id;
});
const job = new JobView(data, refresh, (earlier) => newJob.followUp(earlier));
const cluster = new ClusterView();

async function refresh() {
  // The address names the selected job, so that it can be bookmarked and shared.
  job.select(location.hash.includes("=") ? "" : location.hash.slice(1));
  const slow = setTimeout(() => find("sign-in", HTMLDialogElement).open || showTrouble("The service is not answering."), slowMs);
  try {
    await showAccount(await call(apiUrl("session")));
    openAwaitedFile();
    await Promise.all([job.refresh(), jobs.refresh(job.id), cluster.refresh()]);
    showTrouble(null);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    showTrouble(error.message);
  } finally {
    clearTimeout(slow);
  }
}

/** @param {string | null} trouble */
function showTrouble(trouble) {
  const text = trouble === null ? "" : `${trouble} What you see may be out of date. The page keeps trying.`;
  // A screen reader would read the same alert out again.
  if (part("connection").textContent !== text) part("connection").textContent = text;
}

/** The service sends a browser that is signed out from a job's file to this page. Once it is signed in, it goes back. */
function openAwaitedFile() {
  const wanted = new URLSearchParams(location.hash.slice(1)).get("open");
  if (wanted === null) return;
  const [path, id] = wanted.match(/^\/(\w+)\/\w+(\?.*)?$/) ?? [];
  history.replaceState(null, "", id ? `#${id}` : location.pathname);
  if (path) location.replace(apiUrl(`jobs${path}`));
}

/** The address that `modcsa serve` prints holds its token, which must not stay in the address bar. */
async function takeTokenFromAddress() {
  const token = location.hash.match(/^#token=(.*)/)?.[1];
  if (token === undefined) return;
  history.replaceState(null, "", location.pathname);
  await attempt(part("notice"), () => signIn(token));
}

async function poll() {
  try {
    if (!document.hidden) await refresh();
  } finally {
    setTimeout(poll, pollMs);
  }
}

ignoreSecondClicks();
connectAccount();
addEventListener("hashchange", () => takeTokenFromAddress().then(refresh));
addEventListener("visibilitychange", () => document.hidden || refresh());
takeTokenFromAddress().then(poll);
