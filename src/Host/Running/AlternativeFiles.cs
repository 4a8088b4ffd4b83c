using ModCsa.Formats.Text;
using ModCsa.Formats.Writers;
using ModCsa.Host.Shell;
using ModCsa.Requests.Searching;

namespace ModCsa.Host.Running;

/// <summary>A result's alternatives as numbered files beside it, and their index: out.alternative1.tsv and out.alternatives.tsv.</summary>
internal static class AlternativeFiles
{
    public const string Flag = "--alternatives";

    private const string Stem = FindReply.AlternativeStem;
    private const string Header = "alternative\tscore\tcommunities\tdistance\tfile";

    public static void Claim(OutputFiles files, string outputPath, int count)
    {
        files.Claim(Flag, IndexPath(outputPath));
        NumberedFiles.Claim(files, Flag, outputPath, Stem, count);
    }

    /// <summary>Replaces an earlier run's alternatives with this result's, of which there may be none.</summary>
    public static void Write(OutputFiles files, string outputPath, RunResult result)
    {
        // The index of out.csv has the same name as that of out.tsv, so the files that it lists tell whose it is.
        var rows = NumberedFiles.ReadIndex(IndexPath(outputPath), Header, '\t');
        var earlier = Enumerable.Range(1, rows?.Count ?? 0).Where(number => rows![number - 1][^1] == NameOf(outputPath, number)).ToList();
        var partitions = result.Search.Alternatives.Select(alternative => result.LabellingOf(alternative.Labels));
        NumberedFiles.Write(files, outputPath, Stem, NumberedFiles.Writers(outputPath, partitions), earlier);
        if (result.Search.Options.Alternatives > 0)
        {
            files.Write(IndexPath(outputPath), stream => WriteIndex(stream, outputPath, result));
        }
        else if (rows?.Count == earlier.Count)
        {
            files.Remove(IndexPath(outputPath));
        }
    }

    private static string IndexPath(string outputPath) => Path.ChangeExtension(outputPath, "alternatives.tsv");

    private static string NameOf(string outputPath, int number) => Cells.Tsv(Path.GetFileName(NumberedFiles.PathOf(outputPath, Stem, number)));

    private static void WriteIndex(Stream stream, string outputPath, RunResult result)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine(Header);
        foreach (var (index, alternative) in result.Search.Alternatives.Index())
        {
            var distance = Math.Round(alternative.Distance, 6);
            writer.WriteLine($"{index + 1}\t{alternative.Score}\t{alternative.CommunityCount}\t{distance}\t{NameOf(outputPath, index + 1)}");
        }
    }
}
