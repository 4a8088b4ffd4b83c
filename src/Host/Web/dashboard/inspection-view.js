import { element, part, showFacts, userText } from "#common/dom.js";
import { count, counted, significant } from "#common/format.js";
import { attempt } from "#dashboard/actions.js";
import { questionOf } from "#dashboard/connection.js";
import { showNotes, spelled } from "#dashboard/messages.js";
import { suggestAttributes } from "#dashboard/option-fields.js";

// An inspection uploads the files, so larger ones are sent only when asked for.
const mostBytesUnasked = 20e6;

/** Where style.css puts the page into one column. */
const narrow = matchMedia("(max-width: 900px)");

/** How the chosen file would be read, shown before a job is started on it. */
export class InspectionView {
  /** @type {AbortController | undefined} */
  #pending;
  #choose;

  /** @param {(reading: Reading) => void} choose Called with the reading that the user picks. */
  constructor(choose) {
    this.#choose = choose;
    part("stop-inspecting").onclick = () => this.#show("inspect");
    // In one column the card follows the file, so that its question comes before the button that starts the job.
    const place = () => (narrow.matches ? part("graph-files").after(part("inspection")) : part("main-column").prepend(part("inspection")));
    narrow.onchange = place;
    place();
  }

  /**
   * @param {File[]} files The first is the one that is read.
   * @param {FormData} body That file, with all that bears on reading it.
   * @param {(signal: AbortSignal) => Promise<Inspection>} send
   */
  offer(files, body, send) {
    this.#show("inspect");
    suggestAttributes([]);
    part("inspection-name").textContent = files[0].name;
    part("inspection-others").textContent = files.length > 1 ? `, the first of ${count(files.length)} networks,` : "";
    part("inspect").onclick = () => this.#inspect(send);
    if (d3.sum(body.values(), (value) => (value instanceof File ? value.size : 0)) <= mostBytesUnasked) this.#inspect(send);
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
      ...readings.map((reading) => element("button", { type: "button", onclick: () => this.#choose(reading) }, reading.description)),
    );
  }

  /** @param {(signal: AbortSignal) => Promise<Inspection>} send */
  #inspect(send) {
    this.#show("inspecting");
    const pending = new AbortController();
    this.#pending = pending;
    const inspect = async () => {
      try {
        const found = await send(pending.signal);
        if (!pending.signal.aborted) this.#outline(found);
      } catch (error) {
        if (pending.signal.aborted) return;
        const question = questionOf(error);
        if (question !== null) return this.ask(question);
        this.#show("inspection-notice");
        throw error;
      }
    };
    attempt(part("inspection-notice"), inspect, () => pending === this.#pending);
  }

  /** @param {Inspection} found */
  #outline(found) {
    this.#show("outline");
    /** @param {Spread} spread */
    const range = ({ min, max }) => `median; from ${significant(min, 6)} to ${significant(max, 6)}`;
    const isLayered = found.kind === "layered";
    const noun = isLayered ? "state" : "node";
    /** @type {(node: string, place: string | null) => string} */
    const within = (node, place) => (place === null ? node : `${node} ${isLayered ? "in layer" : "on the"} ${place}`);
    showFacts(part("outline-facts"), [
      { name: "Nodes", value: count(found.nodes), remark: nodesRemark(found) },
      ...(isLayered ? [{ name: "States", value: count(found.states), remark: "nodes in a layer" }] : []),
      { name: "Edges", value: count(found.edges), remark: found.directed ? "directed" : "undirected" },
      { name: "Components", value: count(found.components), remark: `the largest has ${counted(found.largestComponent, noun)}` },
      { name: isLayered ? "Degree in a layer" : "Degree", value: significant(found.degrees.median, 6), remark: range(found.degrees) },
      {
        name: "Weight",
        value: found.weights ? significant(found.weights.median, 6) : "none",
        remark: found.weights ? range(found.weights) : "",
      },
    ]);
    part("hubs-heading").textContent = `Best-connected ${noun}s`;
    part("hubs").replaceChildren(...found.hubs.map((hub) => row([within(hub.node, hub.part)], count(hub.degree))));
    part("weight-heading").textContent = found.weights ? "Weight" : "";
    part("first-edges").replaceChildren(
      ...found.firstEdges.map(({ source, target, weight, layer }) =>
        row([source, within(target, layer)], found.weights ? significant(weight, 6) : ""),
      ),
    );
    showNotes(part("outline-notes"), found.summary);
    part("outline-attributes").textContent =
      found.nodeAttributes.length > 0 ? `The nodes’ attributes: ${found.nodeAttributes.join(", ")}` : "";
    suggestAttributes(found.nodeAttributes);
  }

  /** @param {string} shown The one part of the card to show. */
  #show(shown) {
    this.#pending?.abort();
    part("inspection").hidden = false;
    for (const id of ["inspect", "inspecting", "inspection-notice", "question", "outline"]) part(id).hidden = id !== shown;
  }
}

/** @param {Inspection} found */
function nodesRemark({ kind, parts, isolatedNodes }) {
  if (kind === "layered") return `in ${counted(parts.length, "layer")}`;
  const sides = kind === "two-mode" ? parts.map(({ name, nodes }) => `${count(nodes)} ${name}`) : [];
  return [...sides, `${count(isolatedNodes)} isolated`].join(", ");
}

/**
 * @param {string[]} names
 * @param {string} number
 */
function row(names, number) {
  return element("tr", {}, ...names.map((name) => element("td", {}, userText(name))), element("td", { className: "number" }, number));
}
