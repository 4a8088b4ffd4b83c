import { element, find, part, userText } from "#common/dom.js";
import { count } from "#common/format.js";
import { badge } from "#report/describe.js";

/** @import { Atlas } from "#report/atlas.js" */

const mostListed = 8;

/**
 * Lists matching nodes as the reader types. The arrow keys move through them and Enter selects one.
 * @param {Atlas} atlas
 * @param {(focus: Focus) => void} select
 */
export function connectSearch(atlas, select) {
  const input = find("search", HTMLInputElement);
  const list = part("matches");
  /** @type {number[]} */
  let matches = [];
  let active = 0;

  /** @param {number} node */
  function choose(node) {
    list.hidden = true;
    select(atlas.focusOn(node));
  }

  function show() {
    const { name, community } = atlas.network.nodes;
    const rows = matches.slice(0, mostListed).map((node, index) => {
      const state = { role: "option", ariaSelected: String(index === active), onmousedown: () => choose(node) };
      return element(
        "li",
        state,
        userText(name[node]),
        element("span", { className: "remark grow" }, atlas.partOf(node)),
        badge(community[node]),
      );
    });
    const rest = matches.length - rows.length;
    if (rest > 0) rows.push(element("li", { className: "remark" }, `and ${count(rest)} more`));
    if (matches.length === 0) rows.push(element("li", { className: "remark" }, "No node on this page has that name."));
    list.replaceChildren(...rows);
    list.hidden = input.value.trim() === "";
  }

  input.oninput = () => {
    matches = atlas.search(input.value);
    active = 0;
    show();
  };
  input.onblur = () => {
    list.hidden = true;
  };
  input.onkeydown = (event) => {
    const listed = Math.min(mostListed, matches.length);
    if (listed === 0) return;
    if (event.key === "Enter") choose(matches[active]);
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      active = (active + (event.key === "ArrowDown" ? 1 : listed - 1)) % listed;
      show();
    }
  };
}
