import { element, find, part } from "#common/dom.js";
import { apiUrl, attempt, call, Refusal } from "#dashboard/api.js";
import { words } from "#dashboard/format.js";
import { fill, filledIn } from "#dashboard/forms.js";
import { InspectionView } from "#dashboard/inspection-view.js";

const typingMs = 400;

/**
 * Connects the form that submits a network.
 * @param {OptionField[]} fields Every option.
 * @param {(job: Job) => void} onAccepted
 */
export function connectNewJob(fields, onAccepted) {
  const form = find("new-job", HTMLFormElement);
  const graph = find("graph", HTMLInputElement);
  const submit = find("submit", HTMLButtonElement);
  const reading = part("reading");
  for (const [group, members] of d3.group(fields, (field) => field.group)) {
    part(group).prepend(...d3.sort(members, (field) => field.isSwitch).map(optionField));
  }

  /** @type {Record<string, string>} The options of the reading that was picked, which are of no use for another file. */
  let picked = {};
  const inspection = new InspectionView((options) => {
    picked = { ...picked, ...options };
    fill(form, options);
    changed(reading);
  });

  // The key changes with the form and on success, so pressing again after a lost answer cannot start a second job.
  let key = newKey();
  let typing = 0;
  /** @param {EventTarget | null} field */
  const changed = (field) => {
    const file = graph.files?.[0];
    key = newKey();
    part("graph-name").textContent = file?.name ?? "Drop a network here, or browse";
    part("new-job-notice").textContent = "";
    submit.disabled = !file;
    if (field === graph) {
      fill(form, Object.fromEntries(Object.keys(picked).map((name) => [name, ""])));
      picked = {};
    }
    if (field !== graph && !(field instanceof Node && reading.contains(field))) return;
    clearTimeout(typing);
    const bearsOnReading = (/** @type {string} */ name) => name === "graph" || reading.querySelector(`[name="${name}"]`) !== null;
    if (file) typing = setTimeout(() => inspection.offer(file, bodyOf(form, bearsOnReading)), field === graph ? 0 : typingMs);
    else inspection.close();
  };
  form.oninput = (event) => changed(event.target);
  acceptDrops(graph);

  form.onsubmit = async (event) => {
    event.preventDefault();
    clearTimeout(typing);
    submit.disabled = true;
    submit.textContent = "Uploading…";
    await attempt(part("new-job-notice"), async () => {
      try {
        onAccepted(await call(apiUrl("jobs"), { method: "POST", body: bodyOf(form), headers: { "Idempotency-Key": key } }));
      } catch (error) {
        if (!(error instanceof Refusal && "readings" in error.problem)) throw error;
        inspection.ask(error.problem);
        throw new Refusal({ detail: "This file can be read in more than one way. Choose one first." });
      }
      inspection.close();
      key = newKey();
    });
    submit.disabled = false;
    submit.textContent = "Find communities";
  };
}

/**
 * @param {HTMLFormElement} form
 * @param {(name: string) => boolean} isWanted
 */
function bodyOf(form, isWanted = () => true) {
  const body = new FormData();
  body.append("options", JSON.stringify(Object.fromEntries(Object.entries(filledIn(form)).filter(([name]) => isWanted(name)))));
  for (const [name, value] of new FormData(form)) {
    if (value instanceof File && value.name && isWanted(name)) body.append(name, value);
  }
  return body;
}

/**
 * The whole window takes a drop, since a miss would make the browser leave the page for the file.
 * @param {HTMLInputElement} input
 */
function acceptDrops(input) {
  const zone = part("drop-zone");
  addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  addEventListener("dragleave", () => zone.classList.remove("over"));
  addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    const one = new DataTransfer();
    one.items.add(file);
    input.files = one.files;
    input.dispatchEvent(new Event("input", { bubbles: true }));
  });
}

/** @param {OptionField} field */
function optionField({ name, description, isSwitch, choices, placeholder }) {
  const control =
    choices.length > 0
      ? element(
          "select",
          { name },
          new Option(placeholder, ""),
          ...choices.filter((choice) => choice !== placeholder).map((choice) => new Option(choice)),
        )
      : element("input", isSwitch ? { name, type: "checkbox", value: "true" } : { name, placeholder, autocomplete: "off" });
  return element("label", { title: description, className: isSwitch ? "switch" : "" }, element("span", {}, words(name)), control);
}

// crypto.randomUUID is missing on plain HTTP.
function newKey() {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}
