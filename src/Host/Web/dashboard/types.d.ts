/** What Dashboard.cs embeds in the page. */
interface DashboardData {
  options: OptionField[];
  /** By the name that a job gives. */
  objectives: Record<string, { title: string; unit: string; sense: string }>;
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
}

interface Progress extends Moment {
  communities: number;
  cycle: number;
  upperBound?: number;
  trials: number;
}

interface Job {
  id: string;
  name: string;
  owner: string;
  objective: string;
  status: "queued" | "running" | "completed" | "cancelled" | "failed";
  createdAt: string;
  options: Record<string, string>;
  nodes: number;
  edges: number;
  progress: Progress | null;
  stopReason: string | null;
  errorParts: MessagePart[] | null;
  waiting: string | null;
  notes: Message[];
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
  readings: { description: string; options: Record<string, string> }[];
}

interface Spread {
  min: number;
  median: number;
  max: number;
}

interface Inspection {
  nodes: number;
  edges: number;
  directed: boolean;
  isolatedNodes: number;
  components: number;
  largestComponent: number;
  degrees: Spread;
  weights: Spread | null;
  hubs: { node: string; degree: number }[];
  firstEdges: { source: string; target: string; weight: number }[];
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
