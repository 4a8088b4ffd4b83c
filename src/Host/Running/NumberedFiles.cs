using System.Diagnostics.CodeAnalysis;
using ModCsa.Formats;
using ModCsa.Formats.Writers;
using ModCsa.Host.Shell;

namespace ModCsa.Host.Running;

/// <summary>Numbered partition files beside an output file, in its format: out.tsv has out.alternative1.tsv.</summary>
internal static class NumberedFiles
{
    /// <summary>A JSON file holds its further partitions itself, and a device or pipe has no place beside it.</summary>
    public static bool Suit([NotNullWhen(true)] string? path) =>
        path is not null && ResultWriter.FormatOf(path) != ResultFormat.Json && AtomicFile.IsReplaceable(path);

    public static string PathOf(string path, string stem, int number) => Path.ChangeExtension(path, $"{stem}{number}{Path.GetExtension(path)}")
        + (Path.HasExtension(path) ? "" : ".tsv");

    public static void Claim(OutputFiles outputs, string flag, string path, string stem, int count)
    {
        for (var number = 1; number <= count; number++)
        {
            outputs.Claim(flag, PathOf(path, stem, number));
        }
    }

    /// <summary>Each partition in the path's format.</summary>
    public static IEnumerable<Action<Stream>> Writers(string path, IEnumerable<Labelling> partitions) =>
        partitions.Select(Action<Stream> (partition) => stream => ResultWriter.Write(stream, ResultWriter.FormatOf(path), partition));

    /// <summary>Writes the partitions, and removes the further ones of an earlier run. A failure is remembered by <paramref name="outputs"/>.</summary>
    /// <param name="earlier">The numbers that the earlier run's index lists. A file that only has such a name may be the user's own.</param>
    public static void Write(OutputFiles outputs, string path, string stem, IEnumerable<Action<Stream>> partitions, IEnumerable<int> earlier)
    {
        var count = 0;
        foreach (var partition in partitions)
        {
            outputs.Write(PathOf(path, stem, ++count), partition);
        }

        foreach (var number in earlier.Where(number => number > count))
        {
            outputs.Remove(PathOf(path, stem, number));
        }
    }

    /// <summary>The rows of an index that we wrote, or null if there is no file that begins with that header.</summary>
    public static List<string[]>? ReadIndex(string path, string header, char separator)
    {
        try
        {
            if (!File.Exists(path) || SpecialFile.Is(path) || File.ReadLines(path).FirstOrDefault()?.StartsWith(header, StringComparison.Ordinal) != true)
            {
                return null;
            }

            return [.. File.ReadLines(path).Skip(1).Select(line => line.Split(separator))];
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
