import { find, part } from "#common/dom.js";
import { showCard } from "#report/card.js";
import { describe } from "#report/describe.js";
import { CommunityMap } from "#report/network/community-map.js";
import { Viewer } from "#report/network/viewer.js";
import { WholeNetwork } from "#report/network/whole-network.js";

/** @import { Atlas } from "#report/atlas.js" */

/**
 * Draws the network and connects its buttons and tooltips.
 * @param {Atlas} atlas
 * @param {ReportData} report
 * @param {(focus: Focus | null) => void} follow Told of each change of the selection.
 * @returns {(focus: Focus) => void} Shows a node or a community.
 */
export function showNetwork(atlas, { caption, network }, follow) {
  const scene = network.communities[0]?.disc ? new CommunityMap(atlas) : new WholeNetwork(atlas);
  const canvas = find("network", HTMLCanvasElement);
  const viewer = new Viewer(canvas, scene);
  canvas.ariaLabel = caption;
  part("caption").textContent = caption;

  const tooltip = part("tooltip");
  viewer.onHover = (focus, { x, y }) => {
    tooltip.hidden = focus === null;
    if (focus === null) return;
    tooltip.replaceChildren(...describe(atlas, focus));
    tooltip.style.left = `${Math.max(0, Math.min(x + 14, canvas.clientWidth - tooltip.offsetWidth - 4))}px`;
    tooltip.style.top = `${y + 16 + tooltip.offsetHeight > canvas.clientHeight ? y - tooltip.offsetHeight - 10 : y + 16}px`;
  };
  viewer.onSelect = (focus) => {
    tooltip.hidden = true;
    showCard(atlas, focus, (next) => (next ? show(next) : viewer.select(null, false)));
    follow(focus);
    if (focus === null) return;
    // In a narrow window the card is below the drawing. Where there is no room for both, the drawing matters more.
    const card = part("selection");
    if (card.getBoundingClientRect().top < canvas.getBoundingClientRect().bottom) return;
    card.scrollIntoView({ block: "nearest" });
    canvas.scrollIntoView({ block: "nearest" });
  };

  part("zoom-in").onclick = () => viewer.magnify(1.8);
  part("zoom-out").onclick = () => viewer.magnify(1 / 1.8);
  part("overview").onclick = () => viewer.select(null, true);
  document.addEventListener("keydown", (event) => event.key === "Escape" && viewer.select(null, true));

  /** @param {Focus} focus */
  function show(focus) {
    viewer.select(focus, true);
    canvas.scrollIntoView({ block: "nearest" });
  }

  return show;
}
