import { element, find, part } from "#common/dom.js";
import { apiUrl, attempt, call, Refusal } from "#dashboard/api.js";
import { counted, words } from "#dashboard/format.js";
import { fill, filledIn } from "#dashboard/forms.js";
import { InspectionView } from "#dashboard/inspection-view.js";
import { OperationChoice } from "#dashboard/operation-choice.js";

const typingMs = 400;

/**
 * Connects the form that submits networks.
 * @param {OptionField[]} fields Every option.
 * @param {DashboardData["operations"]} operations
 * @param {(job: Job) => void} onAccepted
 */
export function connectNewJob(fields, operations, onAccepted) {
  const form = find("new-job", HTMLFormElement);
  const graph = find("graph", HTMLInputElement);
  const submit = find("submit", HTMLButtonElement);
  const reading = part("reading");
  for (const [group, members] of d3.group(fields, (field) => field.group)) {
    part(group).prepend(...d3.sort(members, (field) => field.isSwitch).map(optionField));
  }
  const choice = new OperationChoice(form, operations);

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
    const files = [...(graph.files ?? [])];
    const file = files.at(0);
    key = newKey();
    choice.fit(files.length);
    submit.textContent = choice.current.title;
    part("graph-name").textContent = describe(files, choice.current);
    part("new-job-notice").textContent = "";
    submit.disabled = !file;
    if (field === graph) {
      fill(form, Object.fromEntries(Object.keys(picked).map((name) => [name, ""])));
      picked = {};
    }
    const bearsOnReading = (/** @type {string} */ name) =>
      ["graph", "groupColumn"].includes(name) || reading.querySelector(`[name="${name}"]`) !== null;
    if (field !== reading && !(field instanceof Element && bearsOnReading(field.getAttribute("name") ?? ""))) return;
    clearTimeout(typing);
    if (!file) return inspection.close();
    // Of several files, the first stands for all.
    const body = bodyOf(form, bearsOnReading);
    body.set("graph", file);
    typing = setTimeout(() => inspection.offer(file, body), field === graph ? 0 : typingMs);
  };
  changed(null);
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
    submit.textContent = choice.current.title;
  };
}

/**
 * @param {File[]} files
 * @param {Operation} operation
 */
function describe(files, { takesManyGraphs }) {
  if (files.length === 0) return `Drop ${takesManyGraphs ? "networks" : "a network"} here, or browse`;
  return files.length === 1 ? files[0].name : `${files[0].name} and ${counted(files.length - 1, "more file")}`;
}

/**
 * @param {HTMLFormElement} form
 * @param {(name: string) => boolean} isWanted
 */
function bodyOf(form, isWanted = () => true) {
  const body = new FormData();
  const { operation, previousJob, ...options } = filledIn(form);
  if (isWanted("operation")) body.append("operation", operation);
  if (previousJob && isWanted("previousJob")) body.append("previousJob", previousJob);
  body.append("options", JSON.stringify(Object.fromEntries(Object.entries(options).filter(([name]) => isWanted(name)))));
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
    const { files, items } = event.dataTransfer ?? new DataTransfer();
    if (files.length === 0) return;
    // A folder looks like a file, and would fail only as a broken upload.
    const folder = [...items].map((item) => item.webkitGetAsEntry()).find((entry) => entry?.isDirectory);
    if (folder) {
      part("new-job-notice").textContent = `${folder.name} is a folder, so nothing was taken. Drop the files that are in it.`;
      return;
    }
    input.files = files;
    input.dispatchEvent(new Event("input", { bubbles: true }));
  });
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
      : element("input", isSwitch ? { name, type: "checkbox", value: "true" } : { name, placeholder, autocomplete: "off" });
  control.dataset.operation = operation ?? "";
  return element("label", { title: description, className: isSwitch ? "switch" : "" }, element("span", {}, words(name)), control);
}

// crypto.randomUUID is missing on plain HTTP.
function newKey() {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}
