/**
 * Unpacks the nodes and edges that the page holds without drawing them, and adds them to the network's lists.
 * @param {Network} network
 * @returns {Promise<string[]>} The names of the communities that follow the drawn ones.
 */
export async function addUndrawn(network) {
  if (network.undrawn === null) return [];
  const { nodes, edges, nestedHome, communityNames } = await unpack(network.undrawn);
  const drawn = network.nodes;
  network.nodes = {
    ...joinColumns(drawn, nodes),
    attributes: drawn.attributes.map(({ name, values }, index) => ({ name, values: values.concat(nodes.attributes[index]?.values ?? []) })),
  };
  network.edges = joinColumns(network.edges, edges);
  if (network.nesting) network.nesting.home = network.nesting.home.concat(nestedHome);
  return communityNames;
}

/**
 * @param {string} base64
 * @returns {Promise<Undrawn>}
 */
function unpack(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

/**
 * The first table, with the second's rows after its own. A field that is not a list stays as the first has it.
 * @template {object} Table
 * @param {Table} first
 * @param {Table} second
 * @returns {Table}
 */
function joinColumns(first, second) {
  const lists = Object.entries(first).filter(([, column]) => Array.isArray(column));
  return { ...first, ...Object.fromEntries(lists.map(([name, column]) => [name, column.concat(Reflect.get(second, name))])) };
}
