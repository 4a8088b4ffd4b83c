import { Neighbours } from "#report/neighbours.js";

/** Looks things up in the embedded network. Each index is made when it is first needed, so that a large page opens sooner. */
export class Atlas {
  /** @type {Map<number, number[]>} */
  #communitiesOfNode = new Map();
  /** @type {Map<number, number[]> | undefined} */
  #edgesOfCommunity;
  /** @type {Map<string, number[]> | undefined} */
  #statesOfName;
  /** @type {Neighbours | undefined} */
  #neighbours;

  /** @param {Network} network */
  constructor(network) {
    /** @type {Network} */
    this.network = network;
    /** @type {Map<number | null, Label>} The figure's. */
    this.labelOfNode = new Map(network.labels.placed.map((label) => [label.node, label]));
    /** @type {Map<number | null, Label[]>} The figure's. */
    this.labelsOfCommunity = d3.group(network.labels.placed, (label) => label.community);
    network.communities.forEach(({ members }, community) => {
      for (const node of members) this.#communitiesOfNode.set(node, [...this.communitiesOf(node), community]);
    });
  }

  /**
   * The communities in which the node is drawn: none if it can only be looked up, and several if edges are grouped.
   * @param {number} node
   */
  communitiesOf(node) {
    return this.#communitiesOfNode.get(node) ?? [];
  }

  /**
   * The same node in each layer that has it, in the order of the layers. Without layers, that is the node alone.
   * @param {number} node
   */
  statesOf(node) {
    const { kind, nodes } = this.network;
    if (kind !== "Layered") return [node];
    // Labels may repeat, so the names in the graph decide.
    const names = nodes.id ?? nodes.name;
    this.#statesOfName ??= d3.rollup(
      d3.range(names.length),
      (states) => d3.sort(states, (state) => nodes.part?.[state]),
      (state) => names[state],
    );
    return this.#statesOfName.get(names[node]) ?? [];
  }

  /** @param {NodeFocus} focus */
  outsideEdges(focus) {
    this.#neighbours ??= new Neighbours(this.network);
    return this.#neighbours.outside(focus);
  }

  /**
   * The right side of a two-mode network is drawn as squares.
   * @param {number} node
   */
  isSquare(node) {
    return this.network.kind === "TwoMode" && this.network.nodes.part?.[node] === 1;
  }

  /**
   * A node's side or layer in words, or nothing.
   * @param {number} node
   */
  partOf(node) {
    const { kind, nodes, parts } = this.network;
    if (nodes.part === null) return "";
    return kind === "Layered" ? `layer ${parts[nodes.part[node]]}` : `${parts[nodes.part[node]]} side`;
  }

  /** @param {number} community */
  edgesOf(community) {
    const { edges } = this.network;
    this.#edgesOfCommunity ??= d3.group(d3.range(edges.source.length), (edge) => edges.community[edge]);
    return this.#edgesOfCommunity.get(community) ?? [];
  }

  /**
   * @param {number} node
   * @returns {NodeFocus}
   */
  focusOn(node) {
    return { community: this.network.nodes.community[node], node };
  }
}
