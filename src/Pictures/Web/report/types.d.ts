/** What Report.cs embeds in the page. */
interface ReportData extends SavedPage {
  /** What the facts hold under, in sentences. */
  conditions: string;
  /** What the drawing of the network shows. */
  caption: string;
  /** Null for a partition that came from elsewhere. */
  search: Search | null;
  /** An SVG document, when an attribute annotates the nodes. */
  makeUp: string | null;
  /** An SVG document, for a layered network. */
  alluvial: string | null;
  /** An SVG document, for a result that follows a previous partition. */
  changes: string | null;
  network: Network;
  significance: Significance | null;
  robustness: Robustness | null;
}

/** A test's outcome and what was tested, in sentences. */
interface Test {
  verdict: string;
  method: string;
}

interface Significance extends Test {
  /** The score's name, for the axis. */
  axis: string;
  score: number;
  nullScores: number[];
}

interface Robustness extends Test {
  /** For each of the network's `communities`. */
  communities: number[];
}

interface Search {
  hasBank: boolean;
  /** Null when the search has too few partitions to tell stability from. */
  stabilityNote: string | null;
  history: ChartMoment[];
}

/** The part of the network that the page holds. Nodes are referred to by their place in `nodes`, where the drawn ones come first. */
interface Network {
  kind: "OneMode" | "TwoMode" | "Layered";
  directed: boolean;
  /** What a community's size counts. */
  unit: string;
  /** Communities are groups of edges, so a node can be a member of several. */
  groupsEdges: boolean;
  /** The size of every community, as runs of equal sizes, falling. */
  sizes: { size: number; count: number }[];
  /** The largest communities, by number. */
  communities: Community[];
  /** Each community's strongest ties, strongest first; the weight is relative to the strongest of all, and may be negative. */
  ties: Tie[];
  nodes: Nodes;
  edges: Edges;
  /** An `Undrawn`, as JSON that is gzipped and in Base64. Null when everything is drawn. */
  undrawn: string | null;
  /** How many nodes cannot even be looked up. */
  nodesOmitted: number;
  /** The page lacks some of the edges between communities. */
  neighboursOmitted: boolean;
  leastStable: number[];
  leastRobust: number[];
  /** By layer, when each is drawn on its own. */
  frames: Box[];
  /** The names of the sides or layers. */
  parts: string[];
  labels: Labels;
  /** Null unless some community has children. */
  nesting: Nesting | null;
}

interface Edges {
  source: number[];
  target: number[];
  /** Relative to the heaviest edge. */
  weight: number[];
  /** It is -1 for an edge between two. */
  community: number[];
}

/** What can be looked up but is not drawn. Each list continues one of the network's. */
interface Undrawn {
  nodes: Nodes;
  /** Those that lead from a node into another community. */
  edges: Edges;
  communityNames: string[];
  nestedHome: number[];
}

/** The largest communities of all levels, by falling size. They are referred to by their place in these lists. */
interface Nesting {
  /** It is -1 in the top level. */
  parent: number[];
  /** Its number within its parent, or the name that its own file gives it. */
  step: string[];
  /** The one of the network's `communities` that it lies in. */
  top: number[];
  size: number[];
  /** Those that the page leaves out count too. */
  childCount: number[];
  /** The nodes with the most weight inside it. */
  main: number[][];
  /** By node, the smallest of these communities that holds it, or -1 if none does. */
  home: number[];
  /** Each one's strongest ties to its siblings. */
  ties: Tie[];
}

interface Labels {
  /** From the layout's units to the figure's. */
  scale: number;
  /** The part of the layout that the figure shows, with its labels. */
  content: Box;
  /** The figure's own labels. */
  placed: Label[];
  /** The nodes that are named in a crowd. */
  ringed: number[];
  /** Which nodes to name first. Empty on a map, where a community's members are in that order. */
  order: number[];
}

/** Its lengths are in the figure's units, except for the anchor. */
interface Label {
  text: string;
  /** The x, y and radius, in the layout, of the circle that it stays beside. A point has no radius. */
  anchor: number[];
  /** Its x and y, from the anchor's rim. */
  offset: number[];
  size: number;
  align: "start" | "center" | "end";
  bold: boolean;
  halo: boolean;
  colour: string | null;
  /** The width and height of a frame in its community's colour. */
  frame: number[] | null;
  /** What it names. A layer's name has neither. */
  node: number | null;
  community: number | null;
}

interface Nodes {
  name: string[];
  /** The names that are shortened in a drawing. */
  label: Record<number, string>;
  /** Their names in the graph, when an attribute names them here. */
  id: string[] | null;
  /** The side or layer. */
  part: number[] | null;
  community: number[];
  degree: number[];
  strength: string[] | null;
  stability: string[] | null;
  robustness: string[] | null;
  role: string[] | null;
  attributes: { name: string; values: (string | null)[] }[];
}

interface Community {
  name: string;
  /** The name, shortened for a drawing. */
  label: string;
  colour: string;
  /** In edges where communities are groups of edges, else in nodes. */
  size: number;
  sizeText: string;
  /** The lines of its tooltip. */
  remarks: string[];
  /** By falling strength inside the community. */
  members: number[];
  /** The nodes with the most weight inside it. */
  main: number[];
  /** The x, y and radius of each member in turn. */
  places: number[];
  /** Its x, y and radius, when the network is drawn as a map. */
  disc: number[] | null;
  /** The card's lines about the annotating attribute, each a name and its value. */
  makeUp: string[][];
}

interface Tie {
  source: number;
  target: number;
  weight: number;
}

interface Point {
  x: number;
  y: number;
}

interface Circle extends Point {
  r: number;
}

/** A community's place. */
interface Disc extends Circle {
  community: number;
}

/** A node's place. */
interface Mark extends Disc {
  node: number;
  /** Its smallest radius on the screen, if it must be seen from afar. */
  least?: number;
}

/** An edge's place. */
interface Line {
  source: Mark;
  target: Mark;
  weight: number;
  community: number;
}

interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** A community, or one node as a member of it. */
interface Focus {
  community: number;
  node?: number;
  /** The view takes in all that the node brings forward: its states in every layer, or its neighbours in other communities. */
  wide?: boolean;
}

/** One of a node's edges that leads into another community. */
interface OutsideEdge {
  edge: number;
  /** Its other end, as a member of that community. */
  neighbour: NodeFocus;
}

interface NodeFocus extends Focus {
  node: number;
}

/** From the layout to the screen: scale by k, then move by x and y. */
interface Camera extends Point {
  k: number;
  width: number;
  height: number;
  /** The magnification, relative to the overview. */
  zoom: number;
  /** The camera is in motion, so speed matters more than detail. */
  moving: boolean;
}

/** One way of drawing the network. */
interface Scene {
  /** The scale at which the figure draws the layout. */
  readonly figureScale: number;
  /** The area of the focus, or of everything. */
  bounds(focus: Focus | null): Box;
  pick(point: Point, camera: Camera): Focus | null;
  paint(painter: import("./network/painter.js").Painter, selected: Focus | null, hovered: Focus | null): void;
}
