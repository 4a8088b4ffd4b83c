import { find, part } from "#common/dom.js";
import { save } from "#common/saved-page.js";
import { describe } from "#report/describe.js";
import { CommunityMap } from "#report/network/community-map.js";
import { Viewer } from "#report/network/viewer.js";
import { WholeNetwork } from "#report/network/whole-network.js";

/** @import { Atlas } from "#report/atlas.js" */

/**
 * Draws the network and connects its buttons and tooltips.
 * @param {Atlas} atlas
 * @param {ReportData} report
 * @param {(focus: Focus) => void} follow Told of each node or community that is selected.
 * @returns {(focus: Focus) => void} Shows a node or a community.
 */
export function showNetwork(atlas, { name, caption, network }, follow) {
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
    part("selection").hidden = focus === null;
    part("selection").replaceChildren(...(focus ? describe(atlas, focus) : []));
    if (focus) follow(focus);
  };

  part("zoom-in").onclick = () => viewer.magnify(1.8);
  part("zoom-out").onclick = () => viewer.magnify(1 / 1.8);
  part("overview").onclick = () => viewer.select(null, true);
  document.addEventListener("keydown", (event) => event.key === "Escape" && viewer.select(null, true));
  part("save-picture").onclick = async () => {
    const picture = await viewer.picture();
    if (picture) save(picture, `${name}.png`);
  };

  return (focus) => {
    canvas.scrollIntoView({ block: "nearest" });
    viewer.select(focus, true);
  };
}
