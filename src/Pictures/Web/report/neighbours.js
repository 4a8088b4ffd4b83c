/** Finds the edges that lead from a node into other communities. */
export class Neighbours {
  /** @type {Network} */
  #network;
  /** @type {Int32Array} By node, the last of its edge ends, or -1. An edge's two ends are numbered 2·edge and 2·edge + 1. */
  #lastEnd;
  /** @type {Int32Array} By edge end, the same node's end before it, or -1. */
  #endBefore;

  /** @param {Network} network */
  constructor(network) {
    const { source, target } = network.edges;
    this.#network = network;
    this.#lastEnd = new Int32Array(network.nodes.name.length).fill(-1);
    this.#endBefore = new Int32Array(2 * source.length);
    for (let end = 0; end < 2 * source.length; end++) {
      const node = end % 2 === 0 ? source[end >> 1] : target[end >> 1];
      this.#endBefore[end] = this.#lastEnd[node];
      this.#lastEnd[node] = end;
    }
  }

  /**
   * Where edges are grouped, these are the node's edges in its other communities. The neighbours of the highest degree come first.
   * @param {NodeFocus} focus
   * @returns {OutsideEdge[]}
   */
  outside({ community, node }) {
    const { edges, nodes, groupsEdges } = this.#network;
    const found = [];
    for (let end = this.#lastEnd[node]; end >= 0; end = this.#endBefore[end]) {
      const edge = end >> 1;
      const other = end % 2 === 0 ? edges.target[edge] : edges.source[edge];
      const neighbour = { community: groupsEdges ? edges.community[edge] : nodes.community[other], node: other };
      if (neighbour.community !== community) found.push({ edge, neighbour });
    }
    return d3.sort(
      found,
      ({ neighbour }) => -nodes.degree[neighbour.node],
      ({ neighbour }) => neighbour.node,
    );
  }
}
