import { element, find, part, userText } from "#common/dom.js";
import { count } from "#common/format.js";
import { badge } from "#report/describe.js";
import { NameSearch } from "#report/name-search.js";

/** @import { Atlas } from "#report/atlas.js" */

const mostListed = 50;

/**
 * Lists matching nodes as the reader types. The arrow keys move through them and Enter selects one.
 * @param {Atlas} atlas
 * @param {(focus: Focus) => void} select
 */
export function connectSearch(atlas, select) {
  const input = find("search", HTMLInputElement);
  const list = part("matches");
  const search = new NameSearch(atlas);
  let matches = search.find("", mostListed);
  let active = 0;

  /** @param {number} node */
  function choose(node) {
    list.hidden = true;
    // A phone's keyboard would cover the card.
    if (matchMedia("(pointer: coarse)").matches) input.blur();
    select({ ...atlas.focusOn(node), wide: atlas.statesOf(node).length > 1 });
  }

  /**
   * @param {number} node
   * @param {number} index
   */
  function row(node, index) {
    const { name, id, community } = atlas.network.nodes;
    const states = atlas.statesOf(node);
    const remarks = [id?.[node] !== name[node] && id?.[node], states.length > 1 ? `${count(states.length)} layers` : atlas.partOf(node)];
    const communities = [...new Set(states.map((state) => community[state]))];
    return element(
      "li",
      { role: "option", ariaSelected: String(index === active), onclick: () => choose(node) },
      userText(name[node]),
      element("span", { className: "remark grow" }, element("bdi", {}, remarks.filter(Boolean).join(" · "))),
      communities.length === 1
        ? badge(communities[0])
        : element("span", { className: "remark" }, `${count(communities.length)} communities`),
    );
  }

  function show() {
    const rows = matches.nodes.map(row);
    const rest = matches.total - rows.length;
    if (rest > 0) rows.push(element("li", { className: "remark" }, `and ${count(rest)} more`));
    if (matches.total === 0) {
      rows.push(element("li", { className: "remark" }, `No node ${atlas.network.nodesOmitted > 0 ? "on this page " : ""}has that name.`));
    }
    list.replaceChildren(...rows);
    list.hidden = input.value.trim() === "";
    rows[active].scrollIntoView({ block: "nearest" });
  }

  input.oninput = () => {
    matches = search.find(input.value, mostListed);
    active = 0;
    show();
  };
  input.onblur = () => {
    list.hidden = true;
  };
  // A press in the list must not take the focus from the field, since that hides the list.
  list.onmousedown = (event) => event.preventDefault();
  input.onkeydown = (event) => {
    const listed = matches.nodes.length;
    if (listed === 0) return;
    if (event.key === "Enter") choose(matches.nodes[active]);
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      active = (active + (event.key === "ArrowDown" ? 1 : listed - 1)) % listed;
      show();
    }
  };
}
