// The vendored libraries are loaded as globals.
declare const d3: typeof import("d3");
declare const uPlot: typeof import("uplot");
type Plot = import("uplot");
type PlotAxis = import("uplot").Axis;
type PlotOptions = import("uplot").Options;

/** The search at one moment. */
interface Moment {
  seconds: number;
  score: number | null;
  dCut: number | null;
}

/** A moment with what a chart's legend says of it. */
interface ChartMoment extends Moment {
  timeText: string;
  scoreText: string | null;
}

/** A figure with its name, and a remark below it. */
interface Fact {
  name: string;
  value: string;
  remark?: string;
}

/** What every report holds. See ReportData.cs. */
interface SavedPage {
  name: string;
  version: string;
  /** Null unless the command or the service made the page. */
  command: { line: string; config: string | null } | null;
  facts: Fact[];
  /** The file that `--figure` writes. */
  figure: string;
}
