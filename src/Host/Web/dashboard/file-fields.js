// The form's fields for files: dropping on them, emptying them, and checking that their files can still be read.
import { element, part } from "#common/dom.js";
import { Refusal } from "#dashboard/connection.js";
import { labelOf } from "#dashboard/messages.js";

/** @param {HTMLInputElement} input */
export function filesOf(input) {
  return [...(input.files ?? [])];
}

/**
 * @param {HTMLInputElement} input
 * @param {File[]} files
 */
export function setFiles(input, files) {
  const list = new DataTransfer();
  for (const file of files) list.items.add(file);
  input.files = list.files;
}

/**
 * Sets a field's files as if the user had chosen them.
 * @param {HTMLInputElement} input
 * @param {File[]} files
 */
function choose(input, files) {
  setFiles(input, files);
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

/** @param {ParentNode} holder */
function fileFields(holder) {
  return [...holder.querySelectorAll("input")].filter((input) => input.type === "file");
}

/**
 * A browser's field for a file has no way to take the file out again.
 * @param {HTMLFormElement} form
 */
export function showRemoveButtons(form) {
  for (const input of fileFields(form)) {
    const button = input.parentElement?.querySelector("button") ?? addRemoveButton(input);
    button.hidden = filesOf(input).length === 0;
  }
}

/** @param {HTMLInputElement} input */
function addRemoveButton(input) {
  const title = `Remove the ${labelOf(input)}`;
  const button = element("button", { type: "button", className: "remove", title, ariaLabel: title }, "×");
  button.onclick = (event) => {
    // The button is inside the field's label, whose click opens the file chooser.
    event.preventDefault();
    choose(input, []);
  };
  input.after(button);
  return button;
}

/**
 * A file that is dropped on a field for files goes there. The rest of the window takes a network, since a miss would make the
 * browser leave the page for the file.
 * @param {HTMLInputElement} network
 */
export function acceptDrops(network) {
  /** @param {DragEvent} event */
  const fieldUnder = ({ target }) => {
    const holder = target instanceof Element ? target.closest('#node-table, label:has([type="file"])') : null;
    return holder === null ? network : fileFields(holder)[0];
  };
  /** @param {HTMLInputElement | null} input */
  const highlight = (input) => {
    for (const field of fileFields(document)) field.parentElement?.classList.toggle("over", field === input);
  };
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    highlight(fieldUnder(event));
  });
  addEventListener("dragleave", () => highlight(null));
  addEventListener("drop", (event) => {
    highlight(null);
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    const input = fieldUnder(event);
    const obstacle = obstacleTo(event.dataTransfer, input);
    if (obstacle === null) choose(input, [...event.dataTransfer.files]);
    else part("new-job-notice").textContent = obstacle;
  });
}

/**
 * @param {DataTransfer} dropped
 * @param {HTMLInputElement} input
 */
function obstacleTo({ files, items }, input) {
  // A folder looks like a file, and would fail only as a broken upload.
  const folder = [...items].map((item) => item.webkitGetAsEntry()).find((entry) => entry?.isDirectory);
  if (folder) return `${folder.name} is a folder, so nothing was taken. Drop the files that are in it.`;
  if (files.length > 1 && !input.multiple) return `The ${labelOf(input)} is one file, so none of these ${files.length} was taken.`;
  return files.length === 0 ? "The browser gave no file. Save it to a folder first, and drop it from there." : null;
}

/**
 * Runs an upload. A browser will not read a file that has changed since it was chosen, and reports that as a network failure.
 * @template Answer
 * @param {FormData} body
 * @param {() => Promise<Answer>} send
 */
export async function upload(body, send) {
  await requireReadable(body);
  try {
    return await send();
  } catch (error) {
    if (error instanceof Refusal && error.status === 0) await requireReadable(body);
    throw error;
  }
}

/** The refusal of a file that has changed, or is gone. */
export class ChangedFile extends Refusal {
  /**
   * @param {string} field The name of the field that holds it.
   * @param {File} file
   */
  constructor(field, file) {
    super({ detail: `${file.name} has been changed, moved or deleted since it was chosen. Choose it again.` });
    this.field = field;
  }
}

/** @param {FormData} body */
async function requireReadable(body) {
  for (const [field, value] of body) {
    if (!(value instanceof File)) continue;
    try {
      await value.slice(0, 1).arrayBuffer();
    } catch {
      throw new ChangedFile(field, value);
    }
  }
}
