import { element, meter, part } from "#common/dom.js";
import { badge } from "#report/describe.js";
import { colourOf } from "#report/palette.js";
import { nodeRow } from "#report/tables.js";

/** @import { Atlas } from "#report/atlas.js" */

const mostCommunities = 12;

/**
 * Lists the largest communities with their robustness, beside the least robust nodes.
 * @param {Atlas} atlas
 * @param {Robustness} test
 * @param {(focus: Focus) => void} select
 */
export function showRobustness(atlas, test, select) {
  const { communities, nodes, leastRobust } = atlas.network;
  part("robustness-verdict").textContent = test.verdict;
  part("robustness-method").textContent = test.method;
  part("robust-heading").textContent = communities.length > mostCommunities ? "Largest communities" : "Community";
  part("robust-communities").append(
    ...test.communities.slice(0, mostCommunities).map((value, community) => {
      const link = element("button", { type: "button", className: "link", onclick: () => select({ community }) }, badge(community));
      return element(
        "tr",
        {},
        element("td", {}, link),
        element("td", { className: "number" }, communities[community].sizeText),
        element("td", { className: "number" }, value.toFixed(3)),
        element("td", {}, meter(value, colourOf(community))),
      );
    }),
  );
  part("least-robust-table").hidden = leastRobust.length === 0;
  part("least-robust").append(...leastRobust.map((node) => nodeRow(atlas, node, nodes.robustness?.[node] ?? "", select)));
}
