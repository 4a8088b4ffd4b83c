// Elements are built from nodes and strings, never from markup, so that a name can only ever be text.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 * @returns {Kind}
 */
export function find(id, kind) {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new Error(`The page has no ${kind.name} called ${id}.`);
}

/** @param {string} id */
export function part(id) {
  return find(id, HTMLElement);
}

/**
 * A name from the user's data, isolated so that its writing direction cannot reorder the text around it.
 * @param {string} name
 */
export function userText(name) {
  return element("bdi", { className: "name", title: name }, name);
}

/**
 * A bar filled to a share from 0 to 1.
 * @param {number} share
 * @param {string} colour
 */
export function meter(share, colour) {
  const filled = element("span", {});
  filled.style.width = `${100 * share}%`;
  filled.style.background = colour;
  return element("span", { className: "meter" }, filled);
}

/**
 * @param {HTMLElement} list
 * @param {Fact[]} facts
 */
export function showFacts(list, facts) {
  list.replaceChildren(
    ...facts.map(({ name, value, remark }) =>
      element("div", {}, element("dt", {}, name), element("dd", {}, value), element("dd", { className: "remark" }, remark ?? "")),
    ),
  );
}
