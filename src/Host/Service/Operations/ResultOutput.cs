using System.IO.Compression;
using ModCsa.Host.Shell;

namespace ModCsa.Host.Service.Operations;

/// <summary>A download, and what a client does with it.</summary>
internal sealed record Delivery(Wanted Wanted, Action<byte[]> Take);

/// <summary>Where a client was asked to put a job's result.</summary>
/// <param name="Path">That of <c>--output</c>, or null for standard output.</param>
internal sealed record ResultOutput(OutputFiles Files, string? Path, bool Json)
{
    public const string Flag = "--output";

    /// <summary>A batch's <c>--output-format</c>.</summary>
    public string? FolderFormat { get; init; }

    /// <summary>A batch's <c>--summary</c>.</summary>
    public string? SummaryPath { get; init; }

    /// <summary>The download's bytes as they are.</summary>
    public Delivery Saved(Wanted wanted, string path, string flag = Flag)
    {
        Files.Claim(flag, path);
        return new Delivery(wanted, bytes => Files.Write(path, file => file.Write(bytes)));
    }

    /// <summary>As JSON if that was asked for.</summary>
    public Delivery Printed(Wanted wanted) =>
        new(Json ? wanted with { Format = Download.Json } : wanted, bytes => StandardOutput.Print(output => output.Write(bytes)));

    public static Delivery Unzipped(string format, Action<IReadOnlyList<ZipArchiveEntry>> take) => new(new Wanted(Download.Files, format), bytes =>
    {
        try
        {
            using var zip = new ZipArchive(new MemoryStream(bytes));
            take(zip.Entries);
        }
        catch (InvalidDataException error)
        {
            throw new IOException($"The service's answer is not the zip of a result: {error.Message}", error);
        }
    });
}
