import { element, find, part, userText } from "#common/dom.js";
import { counted } from "#common/format.js";
import { attempt, oneAtATime, stoppable } from "#dashboard/actions.js";
import { call } from "#dashboard/api.js";
import { apiUrl, questionOf, Refusal } from "#dashboard/connection.js";
import { acceptDrops, ChangedFile, filesOf, setFiles, showRemoveButtons, upload } from "#dashboard/file-fields.js";
import { contentsOf, fieldsIn, fill, filledIn, set, summarizeFolds } from "#dashboard/forms.js";
import { InspectionView } from "#dashboard/inspection-view.js";
import { OperationChoice } from "#dashboard/operation-choice.js";
import { addOptionFields } from "#dashboard/option-fields.js";

const typingMs = 400;
const mostFilesListed = 8;

// Pressing again this soon after a job was accepted means the same job.
const repeatMs = 2000;

/** The fields that bear on how the network is read. */
const ofReading = "#reading [name], [name=graph], [name=nodes], [name=groupColumn]";

/** The fields that are about one network, and would be wrong for another. */
const ofNetwork = `${ofReading}, #node-table [name], [type=file], [name=previousJob], [name=inertia], [name=ordered], [name=coupling]`;

/** The form that submits networks. */
export class NewJob {
  #form = find("new-job", HTMLFormElement);
  #graph = find("graph", HTMLInputElement);
  #submit = find("submit", HTMLButtonElement);
  #inspection = new InspectionView((reading) => this.#pick(reading));
  #choice;
  #onAccepted;
  /** @type {Reading[]} The answers to the questions about this file. */
  #picked = [];
  /** The names of the network's files that the other fields were filled in for. */
  #network = "";
  /** Whether that network was taken out only because its file had changed. */
  #awaitsSameNetwork = false;
  /** It changes with the form, so pressing again after a lost answer cannot start a second job. */
  #key = newKey();
  #typing = 0;

  /**
   * @param {DashboardData} data
   * @param {(job: Job) => void} onAccepted
   */
  constructor({ options, operations }, onAccepted) {
    this.#onAccepted = onAccepted;
    addOptionFields(options);
    this.#choice = new OperationChoice(this.#form, operations);
    this.#form.oninput = ({ target }) => {
      if (target === this.#graph) this.#takeNetwork();
      else this.#changed(target instanceof Element && target.matches(ofReading) ? typingMs : null);
    };
    this.#form.onsubmit = (event) => {
      event.preventDefault();
      oneAtATime(this.#submit, () => attempt(part("new-job-notice"), () => this.#send()));
    };
    part("clear").onclick = () => this.#reset();
    for (const button of document.querySelectorAll(".picked button")) button.addEventListener("click", () => this.#askAgain());
    acceptDrops(this.#graph);
    this.#changed(null);
  }

  /**
   * Prepares a search of a later version of a job's network, with that job's options.
   * @param {Job} job
   */
  followUp(job) {
    this.#reset();
    fill(this.#form, { ...job.options, previousJob: job.id });
    this.#changed(null);
    part("new-job-remark").textContent = `Choose the later version of ${job.name}. The form has that job’s options.`;
    this.#form.scrollIntoView({ block: "nearest" });
    this.#graph.click();
  }

  #reset() {
    this.#form.reset();
    this.#picked = [];
    this.#network = "";
    this.#changed(0);
  }

  /** A network that replaces another clears what was given for that one. What was given before the first network stays. */
  #takeNetwork() {
    const names = this.#names();
    const isReplaced = this.#network !== "" && !(this.#awaitsSameNetwork && names === this.#network);
    const stale = isReplaced ? fieldsIn(this.#form).filter((field) => field.matches(ofNetwork)) : [];
    const cleared = contentsOf(stale);
    for (const field of stale) set(field, "");
    if (isReplaced) this.#picked = [];
    this.#network = names;
    this.#awaitsSameNetwork = false;
    this.#changed(0);
    if (cleared.length > 0) part("new-job-remark").textContent = `Cleared with the last network: ${cleared.join(" · ")}`;
  }

  #names() {
    return filesOf(this.#graph)
      .map((file) => file.name)
      .join("/");
  }

  /** @param {Reading} reading */
  #pick(reading) {
    this.#picked.push(reading);
    fill(this.#form, reading.options);
    this.#changed(0);
  }

  /** Takes back the answers about the file, which brings back its question. */
  #askAgain() {
    const names = this.#picked.flatMap(({ options }) => Object.keys(options));
    fill(this.#form, Object.fromEntries(names.map((name) => [name, ""])));
    this.#picked = [];
    this.#changed(0);
  }

  /** @param {number | null} previewInMs Null if the preview still holds. */
  #changed(previewInMs) {
    this.#key = newKey();
    part("new-job-notice").textContent = "";
    part("new-job-remark").textContent = "";
    this.#show();
    if (previewInMs === null) return;
    clearTimeout(this.#typing);
    if (previewInMs === 0) this.#preview();
    else this.#typing = setTimeout(() => this.#preview(), previewInMs);
  }

  #show() {
    const files = filesOf(this.#graph);
    this.#choice.fit(files.length);
    this.#submit.textContent = this.#choice.current.title;
    this.#submit.disabled = files.length === 0;
    part("graph-name").textContent = describe(files, this.#choice.current);
    const listed = files.length > 1 && files.length <= mostFilesListed ? files : [];
    part("graph-files").replaceChildren(...listed.map((file) => this.#fileRow(file, files)));
    for (const line of document.querySelectorAll(".picked")) {
      line.toggleAttribute("hidden", this.#picked.length === 0);
      line.querySelector("span")?.replaceChildren(`Read as ${this.#picked.map(({ description }) => description).join(", and as ")}.`);
    }
    showRemoveButtons(this.#form);
    summarizeFolds(this.#form);
  }

  /**
   * One of several networks. Two files that are dropped together are often a network and its node table.
   * @param {File} file
   * @param {File[]} files
   */
  #fileRow(file, files) {
    const remove = () => {
      setFiles(
        this.#graph,
        files.filter((other) => other !== file),
      );
      this.#network = this.#names();
      this.#askAgain();
    };
    const useAsNodes = () => {
      setFiles(find("node-table-file", HTMLInputElement), [file]);
      remove();
    };
    return element(
      "li",
      {},
      userText(file.name),
      ...(files.length === 2
        ? [element("button", { type: "button", className: "as-nodes", onclick: useAsNodes }, "Use as node table")]
        : []),
      element("button", { type: "button", className: "remove", ariaLabel: `Remove ${file.name}`, onclick: remove }, "×"),
    );
  }

  #preview() {
    const files = filesOf(this.#graph);
    if (files.length === 0) return this.#inspection.close();
    // Of several files, the first stands for all.
    const body = this.#body((name) => this.#form.querySelector(`[name="${name}"]`)?.matches(ofReading) ?? false);
    body.set("graph", files[0]);
    this.#inspection.offer(files, body, (signal) => this.#post("inspections", { body, signal }));
  }

  async #send() {
    const key = this.#key;
    const request = { body: this.#body(), headers: { "Idempotency-Key": key } };
    try {
      this.#onAccepted(await stoppable(part("uploading"), "Uploading…", (signal) => this.#post("jobs", { ...request, signal })));
    } catch (error) {
      const question = questionOf(error);
      if (question === null) throw error;
      // The form may hold another network by now.
      if (key !== this.#key) throw new Refusal({ detail: `No job was started: ${question.detail}` });
      clearTimeout(this.#typing);
      this.#inspection.ask(question);
      throw new Refusal({ detail: "This file can be read in more than one way. Choose one first." });
    }
    if (key !== this.#key) return;
    clearTimeout(this.#typing);
    this.#inspection.close();
    setTimeout(() => {
      if (key === this.#key) this.#key = newKey();
    }, repeatMs);
  }

  /**
   * @template Answer
   * @param {string} route
   * @param {Call<Answer> & {body: FormData}} request
   * @returns {Promise<Answer>}
   */
  async #post(route, request) {
    try {
      return await upload(request.body, () => call(apiUrl(route), { method: "POST", ...request }));
    } catch (error) {
      if (error instanceof ChangedFile && !request.signal?.aborted) this.#takeOut(error.field);
      throw error;
    }
  }

  /**
   * A file chooser reports nothing when the file that its field holds is chosen again, so a changed file must leave its field.
   * @param {string} name
   */
  #takeOut(name) {
    const field = this.#form.elements.namedItem(name);
    if (field instanceof HTMLInputElement) field.value = "";
    this.#awaitsSameNetwork ||= field === this.#graph;
    this.#key = newKey();
    this.#show();
  }

  /** @param {(name: string) => boolean} isWanted */
  #body(isWanted = () => true) {
    const body = new FormData();
    const { operation, previousJob, ...options } = filledIn(this.#form);
    if (isWanted("operation")) body.append("operation", operation);
    if (previousJob && isWanted("previousJob")) body.append("previousJob", previousJob);
    body.append("options", JSON.stringify(Object.fromEntries(Object.entries(options).filter(([name]) => isWanted(name)))));
    for (const [name, value] of new FormData(this.#form)) {
      if (value instanceof File && value.name && isWanted(name)) body.append(name, value);
    }
    return body;
  }
}

/**
 * @param {File[]} files
 * @param {Operation} operation
 */
function describe(files, { takesManyGraphs }) {
  if (files.length === 0) return `Drop ${takesManyGraphs ? "networks" : "a network"} here, or browse`;
  return files.length === 1 ? files[0].name : `${files[0].name} and ${counted(files.length - 1, "more file")}`;
}

// crypto.randomUUID is missing on plain HTTP.
function newKey() {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}
