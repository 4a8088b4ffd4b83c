import { labelOf } from "#dashboard/messages.js";

/**
 * The filled-in text fields and ticked boxes of a form, by name.
 * @param {HTMLFormElement} form
 * @returns {Record<string, string>}
 */
export function filledIn(form) {
  const entries = [...new FormData(form)].flatMap(([name, value]) =>
    typeof value === "string" && value.trim() ? [[name, value.trim()]] : [],
  );
  return Object.fromEntries(entries);
}

/** @param {ParentNode} holder */
export function fieldsIn(holder) {
  return /** @type {Field[]} */ ([...holder.querySelectorAll(".fields :is(input, select)")]);
}

/**
 * Sets the enabled fields by name. An empty value empties a field.
 * @param {HTMLFormElement} form
 * @param {Record<string, string>} values
 */
export function fill(form, values) {
  for (const field of fieldsIn(form).filter(({ name, disabled }) => name in values && !disabled)) set(field, values[field.name]);
}

/**
 * @param {Field} field
 * @param {string} value
 */
export function set(field, value) {
  if (field instanceof HTMLInputElement && field.type === "checkbox") field.checked = value === "true";
  else field.value = value;
  // The service knows more spellings of a choice than the list shows.
  if (field instanceof HTMLSelectElement && field.value !== value) field.add(new Option(value, value, false, true));
}

/**
 * What the fields that will be sent hold, as in "fixed partition: teams.tsv".
 * @param {Field[]} fields
 */
export function contentsOf(fields) {
  return fields.flatMap((field) => {
    if (field.disabled) return [];
    if (field instanceof HTMLInputElement && field.type === "checkbox") return field.checked ? [labelOf(field)] : [];
    const files = field instanceof HTMLInputElement ? field.files : null;
    const value = files ? [...files].map((file) => file.name).join(", ") : field.value.trim();
    return value ? [`${labelOf(field)}: ${value}`] : [];
  });
}

/**
 * Makes each fold say what it holds, so that nothing that is sent is out of sight.
 * @param {HTMLFormElement} form
 */
export function summarizeFolds(form) {
  for (const fold of form.querySelectorAll("details")) fold.querySelector(".held")?.replaceChildren(contentsOf(fieldsIn(fold)).join(" · "));
}
