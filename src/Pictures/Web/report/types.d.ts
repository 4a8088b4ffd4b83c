/** What Report.cs embeds in the page. */
interface ReportData extends SavedPage {
  /** What the facts hold under, in sentences. */
  conditions: string;
  summary: Summary;
  /** Null for a partition that came from elsewhere. */
  search: Search | null;
  /** An SVG document, when an attribute annotates the nodes. */
  makeUp: string | null;
  /** An SVG document, for a layered network. */
  alluvial: string | null;
  network: Network;
}

interface Summary {
  communities: number;
  nodes: number;
  /** What a community's size counts. */
  unit: "node" | "state" | "edge";
  kind: "OneMode" | "TwoMode" | "Layered";
  directed: boolean;
  weighted: boolean;
  signed: boolean;
}

interface Search {
  hasBank: boolean;
  /** How many near-optimal partitions the stability rests on, the best included. It is 0 if there are too few. */
  goodPartitions: number;
  history: Moment[];
}

/** The part of the network that the page holds. Nodes are referred to by their place in `nodes`. */
interface Network {
  /** Communities are groups of edges, so a node can be a member of several. */
  groupsEdges: boolean;
  /** The size of every community, as runs of equal sizes, falling. */
  sizes: { size: number; count: number }[];
  /** The largest communities, by number. */
  communities: Community[];
  /** Each community's strongest ties, strongest first; the weight is relative to the strongest of all, and may be negative. */
  ties: Tie[];
  nodes: Nodes;
  /** The weight is relative to the heaviest edge. The community is -1 for an edge between two. */
  edges: { source: number[]; target: number[]; weight: number[]; community: number[] };
  /** Some edges between these nodes, which the picture would show, were left out. */
  edgesOmitted: boolean;
  leastStable: number[];
  /** By layer, when each is drawn on its own. */
  frames: Box[];
  /** The names of the sides or layers. */
  parts: string[];
}

interface Nodes {
  name: string[];
  /** Their names in the graph, when an attribute names them here. */
  id: string[] | null;
  /** The side or layer. */
  part: number[] | null;
  community: number[];
  degree: number[];
  strength: number[];
  stability: number[] | null;
  /** Where the layout left room for the name: -1 above, 1 below. */
  nameSide: number[] | null;
  attributes: { name: string; values: (string | null)[] }[];
}

interface Community {
  name: string;
  colour: string;
  /** In edges where communities are groups of edges, else in nodes. */
  size: number;
  nodeCount: number;
  /** The share of its members' strength that stays inside. */
  inside: number;
  /** By falling strength inside the community. */
  members: number[];
  /** The x, y and radius of each member in turn. */
  places: number[];
  /** Its x, y and radius, when the network is drawn as a map. */
  disc: number[] | null;
  /** The commonest values of the annotating attribute. */
  makeUp: { value: string; count: number }[];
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
  /** Tells the reader what the picture shows. */
  readonly caption: string;
  /** The area of the focus, or of everything. */
  bounds(focus: Focus | null): Box;
  pick(point: Point, camera: Camera): Focus | null;
  paint(painter: import("./network/painter.js").Painter, selected: Focus | null, hovered: Focus | null): void;
}
