import { find, part } from "#common/dom.js";
import { counted } from "#common/format.js";
import { duration } from "#dashboard/format.js";
import { filledIn } from "#dashboard/forms.js";

/** The form that continues a job up to new limits. */
export class ExtensionForm {
  #form = find("extension", HTMLFormElement);
  #timeLimit = find("new-time-limit", HTMLInputElement);
  #suggestedTime = "";

  /** @param {(limits: Record<string, string>) => void} onSubmit */
  constructor(onSubmit) {
    this.#form.oninput = () => this.#suggest();
    this.#form.onsubmit = (event) => {
      event.preventDefault();
      onSubmit(this.#isEmpty ? { timeLimit: this.#suggestedTime } : filledIn(this.#form));
    };
  }

  get #isEmpty() {
    return Object.keys(filledIn(this.#form)).length === 0;
  }

  /** @param {Job} job */
  toggle({ progress, options }) {
    const spent = progress?.seconds ?? 0;
    this.#form.hidden = !this.#form.hidden;
    this.#form.reset();
    this.#suggestedTime = `${Math.ceil(spent + Math.max(10, spent))}s`;
    this.#suggest();
    part("new-proof-time").hidden = !("prove" in options);
    part("extension-remark").textContent =
      `Limits include the ${counted(progress?.trials ?? 0, "trial")} and ${duration(spent)} so far. The first that is reached ends the search.`;
  }

  close() {
    this.#form.hidden = true;
  }

  /** A search ends at its first limit, so the suggested time holds only while nothing else is given. */
  #suggest() {
    this.#timeLimit.placeholder = this.#isEmpty ? this.#suggestedTime : "none";
  }
}
