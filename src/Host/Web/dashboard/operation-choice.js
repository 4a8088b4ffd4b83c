import { element, part } from "#common/dom.js";

/** The form's choice of a run, a sweep, a study or a batch. A field that the chosen one does not take is disabled, and so not sent. */
export class OperationChoice {
  #form;
  #operations;
  /** @type {HTMLInputElement[]} */
  #buttons;
  /** The choice that several files turned into a batch, and that a single file brings back. */
  #replaced = "";

  /**
   * @param {HTMLFormElement} form
   * @param {DashboardData["operations"]} operations
   */
  constructor(form, operations) {
    this.#form = form;
    this.#operations = operations;
    this.#buttons = Object.keys(operations).map((value, index) =>
      element("input", { type: "radio", name: "operation", value, defaultChecked: index === 0 }),
    );
    part("operations").append(
      ...this.#buttons.map((button) => element("label", { title: operations[button.value].title }, button, ` ${button.value}`)),
    );
  }

  get current() {
    return this.#operations[this.#name];
  }

  get #name() {
    return this.#buttons.find((button) => button.checked)?.value ?? "run";
  }

  /**
   * Several files are a batch, unless the choice takes several already.
   * @param {number} files
   */
  fit(files) {
    if (files > 1 && !this.current.takesManyGraphs) {
      this.#replaced = this.#name;
      this.#choose("batch");
    } else if (files <= 1 && this.#replaced) {
      if (this.#name === "batch") this.#choose(this.#replaced);
      this.#replaced = "";
    }
    for (const button of this.#buttons) button.disabled = files > 1 && !this.#operations[button.value].takesManyGraphs;
    for (const field of this.#form.querySelectorAll("[data-operation]")) {
      const owner = field.getAttribute("data-operation");
      const isTaken = owner ? owner === this.#name : !this.current.leftOut.includes(field.getAttribute("name") ?? "");
      field.toggleAttribute("disabled", !isTaken);
    }
  }

  /** @param {string} name */
  #choose(name) {
    for (const button of this.#buttons) button.checked = button.value === name;
  }
}
