import { part } from "#common/dom.js";
import { showAccount } from "#dashboard/account.js";
import { attempt, signIn } from "#dashboard/api.js";
import { ClusterView } from "#dashboard/cluster-view.js";
import { JobList } from "#dashboard/job-list.js";
import { JobView } from "#dashboard/job-view.js";
import { connectNewJob } from "#dashboard/new-job.js";

// A browser opens only six connections to a host, so the page asks again and again and holds no event stream.
const pollMs = 1000;
/** @type {DashboardData} */
const { options, operations, objectives } = JSON.parse(part("data").textContent ?? "");
const jobs = new JobList(refresh);
const job = new JobView(refresh, operations, objectives);
const cluster = new ClusterView();

// The address names the selected job, so that it can be bookmarked and shared.
function refresh() {
  const selected = location.hash.slice(1);
  return attempt(part("notice"), () => Promise.all([job.follow(selected), jobs.refresh(selected), cluster.refresh()]));
}

/** The address that `modcsa serve` prints holds its token, which must not stay in the address bar. */
async function takeTokenFromAddress() {
  const token = location.hash.match(/^#token=(.*)/)?.[1];
  if (token === undefined) return;
  history.replaceState(null, "", location.pathname);
  await signIn(token);
}

async function poll() {
  if (!document.hidden) await refresh();
  setTimeout(poll, pollMs);
}

connectNewJob(options, operations, (accepted) => {
  location.hash = accepted.id;
});
addEventListener("hashchange", () => takeTokenFromAddress().then(refresh));
addEventListener("visibilitychange", () => document.hidden || refresh());
addEventListener("signin", () => attempt(part("notice"), showAccount));
takeTokenFromAddress().then(() => Promise.all([attempt(part("notice"), showAccount), poll()]));
