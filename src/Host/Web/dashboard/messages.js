import { element } from "#common/dom.js";
import { words } from "#dashboard/format.js";

/**
 * The form's field for an option, if it has one.
 * @param {string} option
 * @param {ParentNode} form
 */
export function fieldOf(option, form = document) {
  return form.querySelector(`label [name="${CSS.escape(option)}"]:enabled`)?.closest("label") ?? null;
}

/**
 * A message of the service, with each option that it names called by its field's label.
 * @param {MessagePart[]} parts
 * @param {ParentNode} form
 * @returns {(Node | string)[]}
 */
export function spelled(parts, form = document) {
  return parts.map(({ text, option, value }) => {
    if (option === null) return text;
    const label = fieldOf(option, form)?.querySelector("span")?.textContent ?? words(option);
    return element("b", { className: "option" }, label[0].toUpperCase() + label.slice(1), value === null ? "" : `: ${value}`);
  });
}

/**
 * @param {HTMLElement} list
 * @param {Message[]} notes
 */
export function showNotes(list, notes) {
  const shown = JSON.stringify(notes);
  // Rebuilding the same notes would take a selection from whoever is copying them.
  if (list.dataset.shown === shown) return;
  list.dataset.shown = shown;
  list.replaceChildren(
    ...notes.map(({ text, parts }) => element("li", { className: text.startsWith("warning: ") ? "caution" : "" }, ...spelled(parts))),
  );
}

/**
 * Brings a field into view by opening what it is folded away in.
 * @param {Element | null} field
 */
export function unfold(field) {
  const fold = field?.closest("details");
  if (fold) fold.open = true;
}

/** @param {Field} field */
export function labelOf(field) {
  return field.name === "graph" ? "network" : (field.closest("label")?.querySelector("span")?.textContent ?? words(field.name));
}
