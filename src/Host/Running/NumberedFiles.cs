using System.Diagnostics.CodeAnalysis;
using ModCsa.Formats;
using ModCsa.Host.Shell;

namespace ModCsa.Host.Running;

/// <summary>Numbered partition files beside an output file, in its format: out.tsv has out.alternative1.tsv.</summary>
internal static class NumberedFiles
{
    /// <summary>A JSON file holds its further partitions itself, and a device or pipe has no place beside it.</summary>
    public static bool Suit([NotNullWhen(true)] string? path) => path is not null && ResultWriter.FormatOf(path) != ResultFormat.Json && AtomicFile.IsReplaceable(path);

    public static string PathOf(string path, string stem, int number) => Path.ChangeExtension(path, $"{stem}{number}{Path.GetExtension(path)}")
        + (Path.HasExtension(path) ? "" : ".tsv");

    public static void Claim(OutputFiles outputs, string flag, string path, string stem, int count)
    {
        for (var number = 1; number <= count; number++)
        {
            outputs.Claim(flag, PathOf(path, stem, number));
        }
    }

    /// <summary>A failure is remembered by <paramref name="outputs"/>.</summary>
    public static void Write(OutputFiles outputs, string path, string stem, IEnumerable<Labelling> partitions)
    {
        foreach (var (index, partition) in partitions.Index())
        {
            outputs.Write(PathOf(path, stem, index + 1), stream => ResultWriter.Write(stream, ResultWriter.FormatOf(path), partition));
        }
    }
}
