/** @import { Atlas } from "#report/atlas.js" */

/** How well a name matches what was typed. The lower is the better. */
const Match = { exact: 0, apartFromCase: 1, beginning: 2, inside: 3, none: 4 };

/** Finds nodes by a part of their name or id, whatever its case and accents. */
export class NameSearch {
  /** @type {Atlas} */
  #atlas;
  /** @type {{ names: string[], folded: string[] }[] | undefined} The names and any ids. Made at the first search. */
  #columns;

  /** @param {Atlas} atlas */
  constructor(atlas) {
    this.#atlas = atlas;
  }

  /**
   * The matching nodes: the best matches first, and those by falling degree. A node in several layers is found once, as its
   * state in the first.
   * @param {string} text
   * @param {number} most How many to list.
   */
  find(text, most) {
    const { name, id, degree } = this.#atlas.network.nodes;
    const typed = text.trim();
    const wanted = fold(typed);
    if (wanted === "") return { nodes: [], total: 0 };

    this.#columns ??= (id ? [name, id] : [name]).map((names) => ({ names, folded: names.map(fold) }));
    const matches = new Uint8Array(name.length).fill(Match.none);
    for (const { names, folded } of this.#columns) {
      for (let node = 0; node < names.length; node++) {
        const at = folded[node].indexOf(wanted);
        if (at < 0) continue;
        const whole = names[node] === typed ? Match.exact : Match.apartFromCase;
        const match = folded[node] === wanted ? whole : at === 0 ? Match.beginning : Match.inside;
        const first = this.#atlas.statesOf(node)[0];
        matches[first] = Math.min(matches[first], match);
      }
    }

    const found = d3.range(name.length).filter((node) => matches[node] !== Match.none);
    /** @type {(a: number, b: number) => number} */
    const order = (a, b) => matches[a] - matches[b] || degree[b] - degree[a] || a - b;
    // One letter can match millions of nodes, so only the listed ones are sorted.
    if (found.length > most) d3.quickselect(found, most, 0, found.length - 1, (a, b) => order(Number(a), Number(b)));
    return { nodes: found.slice(0, most).sort(order), total: found.length };
  }
}

/** @param {string} text */
function fold(text) {
  return text
    .trim()
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();
}
