/** Looks things up in the embedded network. */
export class Atlas {
  /** @type {number[][]} */
  #communitiesOfNode;
  /** @type {Map<number, number[]>} */
  #edgesOfCommunity;
  /** @type {string[][] | undefined} */
  #foldedNames;

  /**
   * @param {Network} network
   * @param {Summary} summary
   */
  constructor(network, { directed, weighted, kind, unit }) {
    /** @type {Network} */
    this.network = network;
    /** @type {boolean} */
    this.directed = directed;
    /** @type {boolean} */
    this.weighted = weighted;
    /** @type {Summary["kind"]} */
    this.kind = kind;
    /** @type {Summary["unit"]} */
    this.unit = unit;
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
    return this.kind === "TwoMode" && this.network.nodes.part?.[node] === 1;
  }

  /**
   * A node's side or layer in words, or nothing.
   * @param {number} node
   */
  partOf(node) {
    const { nodes, parts } = this.network;
    if (nodes.part === null) return "";
    return this.kind === "Layered" ? `layer ${parts[nodes.part[node]]}` : `${parts[nodes.part[node]]} side`;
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
