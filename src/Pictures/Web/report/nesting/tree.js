import { count } from "#common/format.js";
import { nameOf } from "#report/palette.js";

/** Stands for the whole network, which is the parent of the top level. */
export const root = -1;

/** Looks things up in the embedded tree of communities. */
export class Tree {
  /** @type {Map<number, number[]>} */
  #children;
  /** @type {Map<number, number[]>} */
  #ownNodes;
  /** @type {Map<number, Tie[]>} */
  #ties;

  /**
   * @param {Network} network
   * @param {Nesting} nesting
   */
  constructor(network, nesting) {
    /** @type {Network} */
    this.network = network;
    /** @type {Nesting} */
    this.nesting = nesting;
    this.#children = d3.group(d3.range(nesting.parent.length), (community) => nesting.parent[community]);
    this.#ownNodes = d3.group(d3.range(nesting.home.length), (node) => nesting.home[node]);
    this.#ties = d3.group(nesting.ties, (tie) => nesting.parent[tie.source]);
  }

  /**
   * Largest first.
   * @param {number} community
   */
  childrenOf(community) {
    return this.#children.get(community) ?? [];
  }

  /** @param {number} community */
  tiesWithin(community) {
    return this.#ties.get(community) ?? [];
  }

  /**
   * The page's nodes that are in none of the community's children, by falling degree.
   * @param {number} community
   */
  ownNodesOf(community) {
    // The root's own are the nodes of the communities that the page leaves out.
    const nodes = community === root ? [] : (this.#ownNodes.get(community) ?? []);
    return d3.sort(nodes, (node) => -this.network.nodes.degree[node]);
  }

  /**
   * From the top level down to the community.
   * @param {number} community
   * @returns {number[]}
   */
  trailTo(community) {
    return community === root ? [] : [...this.trailTo(this.nesting.parent[community]), community];
  }

  /**
   * Its path, such as 3:0:1.
   * @param {number} community
   */
  nameOf(community) {
    const { step, top } = this.nesting;
    return this.trailTo(community)
      .map((above, level) => (level === 0 ? nameOf(top[above]) : step[above]))
      .join(":");
  }

  /** @param {number} size */
  sizeText(size) {
    return `${count(size)} ${this.network.unit}${size === 1 ? "" : "s"}`;
  }
}
