import { element, part } from "#common/dom.js";
import { words } from "#dashboard/format.js";

/** The options whose value is an attribute of the nodes. */
const ofAttributes = ["label", "annotate", "nodeSizes"];

/**
 * Gives the form a field for each option.
 * @param {OptionField[]} fields
 */
export function addOptionFields(fields) {
  for (const [group, members] of d3.group(fields, (field) => field.group)) {
    part(group).prepend(...d3.sort(members, (field) => field.isSwitch).map(optionField));
  }
}

/** @param {string[]} names The attributes that the fields suggest. */
export function suggestAttributes(names) {
  part("attributes").replaceChildren(...names.map((name) => new Option(name)));
}

/** @param {OptionField} field */
function optionField({ name, description, isSwitch, choices, placeholder, operation }) {
  const control =
    choices.length > 0
      ? element(
          "select",
          { name },
          new Option(placeholder, ""),
          ...choices.filter((choice) => choice !== placeholder).map((choice) => new Option(choice)),
        )
      : element("input", isSwitch ? { name, type: "checkbox", value: "true" } : { name, placeholder });
  control.dataset.operation = operation ?? "";
  if (ofAttributes.includes(name)) control.setAttribute("list", "attributes");
  return element("label", { title: description, className: isSwitch ? "switch" : "" }, element("span", {}, words(name)), control);
}
