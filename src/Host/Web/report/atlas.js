/** Looks things up in the embedded network. */
export class Atlas {
  /** @type {number[][]} */
  #communitiesOfNode;
  /** @type {Map<number, number[]>} */
  #edgesOfCommunity;
  /** @type {string[] | undefined} */
  #foldedNames;

  /**
   * @param {Network} network
   * @param {Pick<Summary, "directed" | "weighted">} summary
   */
  constructor(network, { directed, weighted }) {
    /** @type {Network} */
    this.network = network;
    /** @type {boolean} */
    this.directed = directed;
    /** @type {boolean} */
    this.weighted = weighted;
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
   * The nodes whose name contains the text, whatever its case and accents: whole matches, then beginnings, then by degree.
   * @param {string} text
   */
  search(text) {
    const wanted = fold(text.trim());
    if (wanted === "") return [];
    this.#foldedNames ??= this.network.nodes.name.map(fold);
    const names = this.#foldedNames;
    const { degree } = this.network.nodes;
    /** @param {number} node */
    const closeness = (node) => Number(names[node] === wanted) + Number(names[node].startsWith(wanted));
    return d3
      .range(names.length)
      .filter((node) => names[node].includes(wanted))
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
