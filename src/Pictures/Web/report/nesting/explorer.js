import { element, find, meter, part, userText } from "#common/dom.js";
import { count } from "#common/format.js";
import { nodeLink } from "#report/describe.js";
import { drawChildren, drawNodes, mostDrawn } from "#report/nesting/drawing.js";
import { root, Tree } from "#report/nesting/tree.js";
import { colourOf } from "#report/palette.js";

/** @import { Atlas } from "#report/atlas.js" */

const pageSize = 100;

/**
 * Opens a community into its children, with a trail back, and a leaf into its nodes.
 * @param {Atlas} atlas
 * @param {Nesting} nesting
 * @param {(focus: Focus) => void} select Shows a node in the network.
 * @returns {(focus: Focus | null) => void} Opens a top-level community, or the smallest one that holds a node.
 */
export function showNesting(atlas, nesting, select) {
  const tree = new Tree(atlas.network, nesting);
  const { sizes } = atlas.network;
  /** @param {number} node */
  const link = (node) => nodeLink(atlas, atlas.focusOn(node), select);

  /**
   * @param {number} community
   * @param {number} [selected] A node to mark.
   */
  function open(community, selected) {
    const hadFocus = part("nesting").contains(document.activeElement);
    const children = tree.childrenOf(community);
    const nodes = tree.ownNodesOf(community);
    part("trail").replaceChildren(...[root, ...tree.trailTo(community)].map((step) => trailStep(step, step === community)));
    // The page lacks the edges of a node that can only be looked up. The selected node is drawn even if it is not among the strongest.
    const drawn = nodes
      .filter((node) => atlas.communitiesOf(node).length > 0)
      .filter((node, rank) => rank < mostDrawn || node === selected);
    const drawing =
      children.length > 0
        ? drawChildren(tree, community, open)
        : drawNodes(tree, community, drawn, selected, (node) => select(atlas.focusOn(node)));
    part("nesting-chart").replaceChildren(drawing ?? "");
    part("nesting-note").textContent = note(community, children.length, drawn.length);
    part("children-title").textContent = children.length === 0 ? "Nodes" : community === root ? "Top level" : "Subcommunities";
    list([
      ...children.map((child) => () => entry(child, nesting.size[children[0]])),
      ...nodes.map((node) => () => element("li", { ariaCurrent: node === selected ? "true" : null }, link(node))),
    ]);

    // The button that was pressed is gone, and a keyboard must not lose its place.
    if (hadFocus) part("trail").focus({ preventScroll: true });
  }

  /**
   * @param {number} community
   * @param {boolean} isOpen
   */
  function trailStep(community, isOpen) {
    const name = community === root ? "Whole network" : userText(tree.nameOf(community));
    return isOpen
      ? element("li", { ariaCurrent: "location" }, name)
      : element("li", {}, element("button", { type: "button", className: "link", onclick: () => open(community) }, name));
  }

  /**
   * @param {number} child
   * @param {number} largest The size of the largest of its siblings.
   */
  function entry(child, largest) {
    const heading = element(
      "button",
      { type: "button", className: "link heading", title: `Open community ${tree.nameOf(child)}`, onclick: () => open(child) },
      element("span", { className: "badge" }, userText(tree.nameOf(child))),
      meter(nesting.size[child] / largest, colourOf(nesting.top[child])),
      element("span", { className: "remark" }, tree.sizeText(nesting.size[child])),
    );
    return element("li", {}, heading, element("div", { className: "main-nodes" }, ...nesting.main[child].map(link)));
  }

  /** @param {(() => HTMLElement)[]} entries They are made a page at a time. */
  function list(entries) {
    const [shown, more] = [part("children"), find("more-children", HTMLButtonElement)];
    shown.replaceChildren();
    shown.parentElement?.scrollTo(0, 0);
    more.onclick = () => {
      shown.append(...entries.slice(shown.children.length, shown.children.length + pageSize).map((make) => make()));
      more.hidden = shown.children.length === entries.length;
    };
    more.click();
  }

  /**
   * @param {number} community
   * @param {number} children How many of them the page holds.
   * @param {number} nodes How many of its nodes are drawn, if it has no children.
   */
  function note(community, children, nodes) {
    const size = community === root ? d3.sum(sizes, (run) => run.size * run.count) : nesting.size[community];
    const all = community === root ? d3.sum(sizes, (run) => run.count) : nesting.childCount[community];
    const division = all === 0 ? ", not divided further" : ` in ${count(all)} ${all === 1 ? "community" : "communities"}`;
    if (children === 0) {
      const smaller = all > 0 ? " They are too small for this page." : "";
      return `${tree.sizeText(size)}${division}.${smaller}${nodes < size ? ` The drawing has ${tree.sizeText(nodes)}.` : ""}`;
    }
    const drawn = Math.min(children, mostDrawn);
    const largest = drawn < all ? ` The ${count(drawn)} largest are drawn.` : "";
    return `${tree.sizeText(size)}${division}.${largest} Click one to open it. Lines are the strongest ties between them.`;
  }

  open(root);
  return (focus) => {
    if (focus === null) return;
    const { community, node } = focus;
    const top = tree.childrenOf(root).find((child) => nesting.top[child] === community);
    open(node === undefined ? (top ?? root) : nesting.home[node], node);
  };
}
