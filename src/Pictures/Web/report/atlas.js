/** Looks things up in the embedded network. */
export class Atlas {
  /** @type {number[][]} */
  #communitiesOfNode;
  /** @type {Map<number, number[]>} */
  #edgesOfCommunity;
  /** @type {string[][] | undefined} */
  #foldedNames;

  /** @param {Network} network */
  constructor(network) {
    /** @type {Network} */
    this.network = network;
    /** @type {Map<number | null, Label>} The figure's. */
    this.labelOfNode = new Map(network.labels.placed.map((label) => [label.node, label]));
    /** @type {Map<number | null, Label[]>} The figure's. */
    this.labelsOfCommunity = d3.group(network.labels.placed, (label) => label.community);
    this.#edgesOfCommunity = d3.group(d3.range(network.edges.source.length), (edge) => network.edges.community[edge]);
    this.#communitiesOfNode = network.nodes.name.map(() => []);
    network.communities.forEach(({ members }, community) => {
      for (const node of members) this.#communitiesOfNode[node].push(community);
    });
  }

  /** @param {number} node */
  communitiesOf(node) {
    return this.#communitiesOfNode[node];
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
    const { nodes, parts } = this.network;
    return nodes.part === null ? "" : parts[nodes.part[node]];
  }

  /** @param {number} community */
  edgesOf(community) {
    return this.#edgesOfCommunity.get(community) ?? [];
  }

  /**
   * @param {number} node
   * @returns {Required<Focus>}
   */
  focusOn(node) {
    return { community: this.network.nodes.community[node], node };
  }

  /**
   * The nodes whose name or id contains the text, whatever its case and accents: whole matches, then beginnings, then by degree.
   * @param {string} text
   */
  search(text) {
    const wanted = fold(text.trim());
    if (wanted === "") return [];
    const { name, id, degree } = this.network.nodes;
    this.#foldedNames ??= name.map((own, node) => [own, ...(id ? [id[node]] : [])].map(fold));
    const names = this.#foldedNames;
    /** @param {number} node */
    const closeness = (node) => Number(names[node].includes(wanted)) + Number(names[node].some((own) => own.startsWith(wanted)));
    return d3
      .range(names.length)
      .filter((node) => names[node].some((own) => own.includes(wanted)))
      .sort((a, b) => closeness(b) - closeness(a) || degree[b] - degree[a]);
  }
}

/** @param {string} text */
function fold(text) {
  return text
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();
}
