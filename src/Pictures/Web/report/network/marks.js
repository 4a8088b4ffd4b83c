/** @import { Atlas } from "#report/atlas.js" */

/**
 * A community's members, where the layout put them.
 * @param {Atlas} atlas
 * @param {number} community
 * @returns {Mark[]}
 */
export function marksOf(atlas, community) {
  return atlas.network.communities[community].members.map((_, rank) => markOf(atlas, community, rank));
}

/**
 * @param {Atlas} atlas
 * @param {number} community
 * @param {number} rank Among its members.
 * @returns {Mark}
 */
export function markOf(atlas, community, rank) {
  const { members, places } = atlas.network.communities[community];
  const [x, y, r] = places.slice(3 * rank, 3 * rank + 3);
  return { x, y, r, node: members[rank], community };
}

/**
 * @param {Atlas} atlas
 * @param {number[]} edges
 * @param {Mark[]} marks Of all the edges' ends.
 * @returns {Line[]}
 */
export function linesOf({ network }, edges, marks) {
  const byNode = new Map(marks.map((mark) => [mark.node, mark]));
  return edges.flatMap((edge) => {
    const source = byNode.get(network.edges.source[edge]);
    const target = byNode.get(network.edges.target[edge]);
    return source && target ? [{ source, target, weight: network.edges.weight[edge], community: network.edges.community[edge] }] : [];
  });
}
