/** What Dashboard.cs embeds in the page. */
interface DashboardData {
  options: OptionField[];
  /** These two are by the name that a job gives. */
  operations: Record<string, Operation>;
  objectives: Record<string, { title: string; unit: string; sense: string }>;
}

interface Operation {
  title: string;
  takesManyGraphs: boolean;
  /** The options of a search that it does not take. */
  leftOut: string[];
  downloads: { route: string; title: string; formats: string[] }[];
}

type Field = HTMLInputElement | HTMLSelectElement;

/** A request to the service. */
interface Call<Answer> extends RequestInit {
  /** Takes a successful answer. By default it is read as JSON. */
  read?: (response: Response) => Promise<Answer>;
  /** The time limit of a request that has no signal. */
  patienceMs?: number;
}

/** The first rows of a plan's summary. */
interface PlanTable {
  columns: string[];
  rows: (string | number | null)[][];
  total: number;
}

/** One of the command's options, as Dashboard.cs lists them. */
interface OptionField {
  name: string;
  description: string;
  /** The id of the part of the form that it goes into. */
  group: string;
  isSwitch: boolean;
  /** Empty when the value is free text. */
  choices: string[];
  /** What holds when the field is left empty. */
  placeholder: string;
  /** The one operation that has it, or null. */
  operation: string | null;
}

interface Progress extends Moment {
  communities: number;
  cycle: number;
  upperBound?: number;
  optimal?: boolean;
  trials: number;
  searches?: { done: number; total: number; failed: number };
  furtherSearches?: { done: number; total: number };
}

interface Job {
  id: string;
  name: string;
  owner: string;
  operation: string;
  objective: string;
  status: "queued" | "running" | "completed" | "cancelled" | "failed";
  createdAt: string;
  finishedAt: string | null;
  options: Record<string, string>;
  graphs: number;
  /** In a layered network, the states. */
  nodes: number;
  layered: boolean;
  distinctNodes: number | null;
  nodeAttributes: string[];
  edges: number;
  progress: Progress | null;
  stopReason: string | null;
  errorParts: MessagePart[] | null;
  waiting: string | null;
  notes: Message[];
  findings: Message[];
  misread: boolean;
}

interface MessagePart {
  text: string;
  option: string | null;
  value: string | null;
}

interface Message {
  text: string;
  parts: MessagePart[];
}

interface Problem {
  detail: string;
  parts?: MessagePart[];
}

/** A refusal of a file that can be read in more than one way. */
interface Question extends Problem {
  questionParts: MessagePart[];
  rows: string[][];
  readings: Reading[];
}

interface Reading {
  description: string;
  options: Record<string, string>;
}

interface Spread {
  min: number;
  median: number;
  max: number;
}

interface Inspection {
  kind: "one-mode" | "two-mode" | "layered";
  parts: { name: string; nodes: number }[];
  nodes: number;
  states: number;
  nodeAttributes: string[];
  edges: number;
  directed: boolean;
  isolatedNodes: number;
  components: number;
  largestComponent: number;
  degrees: Spread;
  weights: Spread | null;
  hubs: { node: string; degree: number; part: string | null }[];
  firstEdges: { source: string; target: string; weight: number; layer: string | null }[];
  summary: Message[];
}

interface Session {
  name: string;
  isAdministrator: boolean;
  needsToken: boolean;
}

interface JobPage {
  jobs: Job[];
  next: string | null;
}

interface Cluster {
  nodes: { address: string; workers: number; trials: number }[];
  queued: number;
  running: number;
}
