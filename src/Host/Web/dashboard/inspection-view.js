import { element, part, showFacts, userText } from "#common/dom.js";
import { count, significant } from "#common/format.js";
import { apiUrl, attempt, call, Refusal } from "#dashboard/api.js";
import { counted } from "#dashboard/format.js";
import { showNotes, spelled } from "#dashboard/messages.js";

// An inspection uploads the file, so a larger one is sent only when asked for.
const mostBytesUnasked = 20e6;

/** How the chosen file would be read, shown before a job is started on it. */
export class InspectionView {
  /** @type {AbortController | undefined} */
  #pending;
  #choose;

  /** @param {(options: Record<string, string>) => void} choose Called with the options of the reading that the user picks. */
  constructor(choose) {
    this.#choose = choose;
  }

  /**
   * @param {File} file
   * @param {FormData} body The file, with all that bears on reading it.
   */
  offer(file, body) {
    this.#show("inspect");
    part("inspection-name").textContent = file.name;
    part("inspect").onclick = () => this.#inspect(body);
    if (file.size <= mostBytesUnasked) this.#inspect(body);
  }

  close() {
    this.#pending?.abort();
    part("inspection").hidden = true;
  }

  /** @param {Question} question */
  ask({ questionParts, rows, readings }) {
    this.#show("question");
    part("question-text").replaceChildren(...spelled(questionParts));
    const positions = d3.range(d3.max(rows, (row) => row.length) ?? 0).map((column) => element("th", {}, String(column + 1)));
    part("question-rows").replaceChildren(
      element("tr", {}, ...positions),
      ...rows.map((row) => element("tr", {}, ...row.map((cell) => element("td", {}, userText(cell))))),
    );
    part("readings").replaceChildren(
      ...readings.map(({ description, options }) =>
        element("button", { type: "button", onclick: () => this.#choose(options) }, description),
      ),
    );
  }

  /** @param {FormData} body */
  async #inspect(body) {
    this.#show("inspecting");
    this.#pending = new AbortController();
    const { signal } = this.#pending;
    await attempt(part("inspection-notice"), async () => {
      try {
        this.#outline(await call(apiUrl("inspections"), { method: "POST", body, signal }));
      } catch (error) {
        if (signal.aborted) return;
        if (error instanceof Refusal && "readings" in error.problem) return this.ask(error.problem);
        this.#show("inspection-notice");
        throw error;
      }
    });
  }

  /** @param {Inspection} found */
  #outline(found) {
    this.#show("outline");
    /** @param {Spread} spread */
    const range = ({ min, max }) => `median; from ${significant(min, 6)} to ${significant(max, 6)}`;
    showFacts(part("outline-facts"), [
      { name: "Nodes", value: count(found.nodes), remark: `${count(found.isolatedNodes)} isolated` },
      { name: "Edges", value: count(found.edges), remark: found.directed ? "directed" : "undirected" },
      { name: "Components", value: count(found.components), remark: `the largest has ${counted(found.largestComponent, "node")}` },
      { name: "Degree", value: significant(found.degrees.median, 6), remark: range(found.degrees) },
      {
        name: "Weight",
        value: found.weights ? significant(found.weights.median, 6) : "none",
        remark: found.weights ? range(found.weights) : "",
      },
    ]);
    part("hubs").replaceChildren(...found.hubs.map(({ node, degree }) => row([node], count(degree))));
    part("first-edges").replaceChildren(
      ...found.firstEdges.map(({ source, target, weight }) => row([source, target], found.weights ? significant(weight, 6) : "")),
    );
    showNotes(part("outline-notes"), found.summary);
  }

  /** @param {string} shown The one part of the card to show. */
  #show(shown) {
    this.#pending?.abort();
    part("inspection").hidden = false;
    for (const id of ["inspect", "inspecting", "inspection-notice", "question", "outline"]) part(id).hidden = id !== shown;
  }
}

/**
 * @param {string[]} names
 * @param {string} number
 */
function row(names, number) {
  return element("tr", {}, ...names.map((name) => element("td", {}, userText(name))), element("td", { className: "number" }, number));
}
