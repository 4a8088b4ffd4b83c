/** What SweepReport.cs embeds in the page. */
interface SweepData extends SavedPage {
  scoreName: string;
  /** A partition each, by rising resolution. */
  rows: { cells: string[]; isStable: boolean }[];
}
