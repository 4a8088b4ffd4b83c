import { element, part, showFacts } from "#common/dom.js";
import { pngOf } from "#common/png.js";

/**
 * Fills in what every report has: its title and facts, the buttons that save its figure, and the command that repeats it.
 * @param {SavedPage} page
 * @param {string} subject
 */
export function showPage({ name, version, command, figure, facts }, subject) {
  document.title = `${subject} of ${name}`;
  part("name").textContent = name;
  part("version").textContent = version;
  showFacts(part("summary"), facts);
  part("save-figure").onclick = () => save(new Blob([figure], { type: "image/svg+xml" }), `${name}.svg`);
  part("save-picture").onclick = async () => save(await pngOf(figure), `${name}.png`);
  if (command === null) {
    part("repeat").remove();
    return;
  }

  part("command").textContent = command.line;
  part("config").textContent = command.config;
  part("with-config").hidden = command.config === null;
  part("copy").hidden = !navigator.clipboard;
  part("copy").onclick = async () => {
    await navigator.clipboard.writeText(command.line);
    part("copy").textContent = "Copied";
  };
}

/**
 * @param {Blob} content
 * @param {string} fileName
 */
function save(content, fileName) {
  element("a", { href: URL.createObjectURL(content), download: fileName }).click();
}

/**
 * Shows an SVG document of ours, in which users' text is already escaped.
 * @param {HTMLElement} holder
 * @param {string} svg
 */
export function showSvg(holder, svg) {
  const drawing = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  // The ids name layers for a drawing program, and could clash with the page's.
  for (const named of drawing.querySelectorAll("[id]")) named.removeAttribute("id");
  holder.replaceChildren(drawing);
}
