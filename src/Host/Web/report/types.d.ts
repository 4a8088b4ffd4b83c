/** What Report.cs embeds in the page. */
interface ReportData {
  name: string;
  command: { line: string; config: string | null };
  summary: Summary;
  history: Moment[];
  network: Network;
}

interface Summary {
  objective: string;
  resolution: number | null;
  score: number | null;
  communities: number;
  nodes: number;
  edges: number;
  directed: boolean;
  weighted: boolean;
  method: string;
  seed: string;
  trials: number;
  seconds: number;
  secondsToBest: number;
  /** Null while the search goes on. */
  stopReason: string | null;
  /** How many near-optimal partitions the stability rests on, the best included. */
  goodPartitions: number;
  version: string;
}

/** The part of the network that the page holds. Nodes are referred to by their place in `nodes`. */
interface Network {
  /** Communities are groups of edges, so a node can be a member of several. */
  groupsEdges: boolean;
  /** The size of every community, as runs of equal sizes, falling. */
  sizes: { size: number; count: number }[];
  /** The largest communities, by number. */
  communities: Community[];
  /** Each community's strongest ties, strongest first; the weight is relative to the strongest of all. */
  ties: Tie[];
  nodes: { name: string[]; community: number[]; degree: number[]; strength: number[]; stability: number[] };
  /** The weight is relative to the heaviest edge. The community is -1 for an edge between two. */
  edges: { source: number[]; target: number[]; weight: number[]; community: number[] };
  /** Some edges between these nodes, which the picture would show, were left out. */
  edgesOmitted: boolean;
  leastStable: number[];
}

interface Community {
  /** In edges where communities are groups of edges, else in nodes. */
  size: number;
  nodeCount: number;
  /** The share of its members' strength that stays inside. */
  inside: number;
  /** By falling strength inside the community. */
  members: number[];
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
  home: Circle;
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
  /** The camera or the layout is in motion, so speed matters more than detail. */
  moving: boolean;
}

/** One way of drawing the network. */
interface Scene {
  /** Tells the reader what the picture shows. */
  readonly caption: string;
  /** Takes one step of the layout; false when there was nothing left to do. */
  step(): boolean;
  /** The area of the focus, or of everything. */
  bounds(focus: Focus | null): Box;
  pick(point: Point, camera: Camera): Focus | null;
  paint(painter: import("./network/painter.js").Painter, selected: Focus | null, hovered: Focus | null): void;
}
