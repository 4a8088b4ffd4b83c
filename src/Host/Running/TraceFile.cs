namespace ModCsa.Host.Running;

/// <summary>A run's history as CSV.</summary>
internal static class TraceFile
{
    public static void Write(Stream output, IReadOnlyList<SearchProgress> history)
    {
        using var writer = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine("seconds,trials,score,communities,dCut,cycle");
        foreach (var point in history)
        {
            writer.WriteLine(FormattableString.Invariant(
                $"{point.Elapsed.TotalSeconds:F6},{point.Trials},{point.Score},{point.Communities},{point.DCut},{point.Cycle}"));
        }
    }
}
