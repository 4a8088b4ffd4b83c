/** @import { Atlas } from "#report/atlas.js" */

/**
 * A community's members, where the layout put them.
 * @param {Atlas} atlas
 * @param {number} community
 * @returns {Mark[]}
 */
export function marksOf(atlas, community) {
  const { members, places } = atlas.network.communities[community];
  return members.map((node, rank) => {
    const [x, y, r] = places.slice(3 * rank, 3 * rank + 3);
    return { x, y, r, node, community };
  });
}

/**
 * @param {Atlas} atlas
 * @param {number[]} edges
 * @param {Mark[]} marks Of all the edges' ends.
 * @returns {Line[]}
 */
export function linesOf({ network }, edges, marks) {
  const markOf = new Map(marks.map((mark) => [mark.node, mark]));
  return edges.flatMap((edge) => {
    const source = markOf.get(network.edges.source[edge]);
    const target = markOf.get(network.edges.target[edge]);
    return source && target ? [{ source, target, weight: network.edges.weight[edge], community: network.edges.community[edge] }] : [];
  });
}
