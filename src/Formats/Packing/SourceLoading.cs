using ModCsa.Formats.Text;

namespace ModCsa.Formats.Packing;

/// <summary>Opens a file as text, whatever it is packed in.</summary>
internal static class SourceLoading
{
    /// <summary>Why a path could not be opened, in a few words.</summary>
    public static string ReasonOf(string path, Exception cause) => Directory.Exists(path) ? "it is a folder"
        : cause is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? "no such file"
        : cause is UnauthorizedAccessException ? "permission denied"
        : cause.Message.TrimEnd('.');

    public static InputException Unreadable(string name, string reason, Exception? cause = null) =>
        new(Printable.Of($"Cannot read {(name.Length == 0 ? "''" : name)}: {reason}."), cause!);

    extension(SourceText)
    {
        /// <summary>Opens a path, or standard input for <c>-</c>.</summary>
        public static SourceText Load(string path, PartChoice? choice = null)
        {
            var name = path == "-" ? "standard input" : path;
            try
            {
                if (Directory.Exists(path) && ParquetParts(path) is [_, ..] parts)
                {
                    return Libraries.HasParquet
                        ? (choice ?? new(Purpose.Graph)).Confirm(ParquetTable.ReadParts(parts, name, ReadLimits.Default.MaxBytes))
                        : throw Libraries.WithoutParquet(name);
                }

                using var stream = path == "-"
                    ? Console.OpenStandardInput()
                    : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
                return SourceText.Load(stream, name, ReadLimits.Default, choice);
            }
            catch (Exception cause) when (cause is IOException or UnauthorizedAccessException or ArgumentException { ParamName: "path" })
            {
                throw Unreadable(name, ReasonOf(path, cause), cause);
            }
        }

        public static SourceText Load(Stream stream, string name, ReadLimits limits, PartChoice? choice = null)
        {
            var source = Unpacking.Open(stream, name, limits, choice ?? new PartChoice(Purpose.Graph));
            return !SourceText.SkipBlanks(source.Span).IsEmpty ? source : throw source.Error("the file is empty.");
        }
    }

    /// <summary>As for Spark and Arrow, a name that starts with a dot or an underscore is no part of the table.</summary>
    private static string[] ParquetParts(string folder)
    {
        string[] parts = [.. Directory.GetFiles(folder, "*.parquet").Where(IsShown).Order(StringComparer.Ordinal)];
        if (Directory.Exists(Path.Combine(folder, "_delta_log")) || Directory.Exists(Path.Combine(folder, ".hoodie")))
        {
            throw new InputException(
                $"{Printable.Of(folder)}: this is a Delta or Hudi table, whose files also hold deleted rows. Export it as plain Parquet.");
        }

        // Folders within it would be partitions, whose column is only in their names.
        return Directory.GetDirectories(folder).Any(IsShown) ? [] : parts;

        static bool IsShown(string path) => Path.GetFileName(path) is not ['.' or '_', ..];
    }
}
