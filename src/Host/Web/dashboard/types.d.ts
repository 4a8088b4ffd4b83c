/** One of the command's options, as Dashboard.cs lists them. */
interface OptionField {
  name: string;
  description: string;
  isSwitch: boolean;
  /** Empty when the value is free text. */
  choices: string[];
}

interface Progress extends Moment {
  communities: number;
  cycle: number;
  trials: number;
}

interface Job {
  id: string;
  name: string;
  status: "queued" | "running" | "completed" | "cancelled" | "failed";
  createdAt: string;
  options: Record<string, string>;
  nodes: number;
  edges: number;
  progress: Progress | null;
  stopReason: string | null;
  error: string | null;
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
