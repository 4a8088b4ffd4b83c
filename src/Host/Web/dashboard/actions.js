// What every action of the user goes through: it runs once, it can be stopped if it is long, and it says why it failed.
import { element } from "#common/dom.js";
import { Refusal } from "#dashboard/connection.js";
import { fieldOf, spelled, unfold } from "#dashboard/messages.js";

/**
 * Runs an action, and shows in `notice` why it failed.
 * @param {HTMLElement} notice
 * @param {() => Promise<unknown>} action
 * @param {() => boolean} isCurrent False once the notice is about something else, such as another job.
 */
export async function attempt(notice, action, isCurrent = () => true) {
  try {
    await action();
    if (isCurrent()) notice.textContent = "";
  } catch (error) {
    if (!isCurrent() || (error instanceof DOMException && error.name === "AbortError")) return;
    if (!(error instanceof Refusal)) {
      notice.textContent = `The page failed. Reload it. ${error}`;
      throw error;
    }
    const form = notice.closest("form, #job") ?? document;
    const { detail, parts } = error.problem;
    notice.replaceChildren(...(parts ? spelled(parts, form) : [detail]));
    for (const { option } of parts ?? []) unfold(option === null ? null : fieldOf(option, form));
  }
}

/**
 * Runs a control's action, unless the last one is still under way. The control keeps the focus, as a disabled one would not.
 * @param {HTMLElement} control
 * @param {() => Promise<unknown>} action
 */
export async function oneAtATime(control, action) {
  if (control.hasAttribute("aria-disabled")) return;
  control.setAttribute("aria-disabled", "true");
  try {
    await action();
  } finally {
    control.removeAttribute("aria-disabled");
  }
}

/**
 * Runs work that may rightly take any time, such as an upload. Meanwhile `holder` says so, with a button that stops it.
 * @template Answer
 * @param {HTMLElement} holder
 * @param {string} text
 * @param {(signal: AbortSignal) => Promise<Answer>} work
 */
export async function stoppable(holder, text, work) {
  const stop = new AbortController();
  const line = element("p", {}, `${text} `, element("button", { type: "button", onclick: () => stop.abort() }, "Stop"));
  holder.append(line);
  try {
    return await work(stop.signal);
  } finally {
    line.remove();
  }
}

/** The service may answer between the two clicks of a double click, and another button may by then be under the pointer. */
export function ignoreSecondClicks() {
  let hasPressed = false;
  addEventListener(
    "click",
    (event) => {
      const control = event.target instanceof Element ? event.target.closest("button, a") : null;
      const isSecond = event.detail > 1 && hasPressed;
      hasPressed = isSecond || (control !== null && control.closest("#paging") === null);
      if (!isSecond || control === null) return;
      event.preventDefault();
      event.stopPropagation();
    },
    { capture: true },
  );
}
