using System.IO.Compression;
using ModCsa.Formats.Writers;
using ModCsa.Pictures;

namespace ModCsa.Host.Service.Operations;

/// <summary>A file that a job gives out, at <c>jobs/ID/ROUTE?format=FORMAT</c>.</summary>
/// <param name="Title">What the dashboard calls it.</param>
/// <param name="Formats">As extensions. The first is the default.</param>
internal sealed record Download(string Route, string Title, params string[] Formats)
{
    public const string Result = "result";
    public const string Report = "report";
    public const string Figure = "figure";
    public const string Summary = "summary";
    public const string Certificate = "certificate";

    /// <summary>A zip of the files that the command writes side by side.</summary>
    public const string Files = "files";

    public const string Json = "json";

    public static string[] ResultFormats { get; } = [Json, .. Enum.GetValues<ResultFormat>().Select(NameOf).Except([Json])];

    public static Download[] Pictures { get; } = [new(Report, "Report", "html"), new(Figure, "Figure", "svg")];

    public static string NameOf(ResultFormat format) => format.ToString().ToLowerInvariant();

    /// <summary>The format that a client names, in our spelling.</summary>
    public string Choose(string? format) => format is null ? Formats[0]
        : Array.Find(Formats, known => known.Equals(format, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"format must be one of {string.Join(", ", Formats)}, not {Printable.Quote(format)}.");
}

/// <summary>One of an operation's downloads, as a client asks for it.</summary>
/// <param name="Graph">The one graph of a batch that is meant, or null for the whole job.</param>
internal sealed record Wanted(string Route, string Format, string? Graph = null)
{
    public PictureOptions Pictures { get; init; } = new(null, null);

    /// <summary>For a batch's summary: the format of the results that it lists.</summary>
    public string? FolderFormat { get; init; }

    public ResultFormat ResultFormat => Enum.Parse<ResultFormat>(Format, ignoreCase: true);

    public static Wanted Result(ResultFormat format) => new(Download.Result, Download.NameOf(format));
}

/// <summary>A job's reply, whole or so far.</summary>
internal interface IJobResult
{
    /// <summary>Writes the bytes that the command would.</summary>
    void Write(Wanted wanted, Stream output);
}

/// <summary>Writes a <see cref="Download.Files"/>.</summary>
internal sealed class ZippedFiles(Stream output) : IDisposable
{
    private readonly ZipArchive _zip = new(output, ZipArchiveMode.Create, leaveOpen: true);

    /// <summary>Writes one of the files as it was.</summary>
    public static Action<Stream> Copy(ZipArchiveEntry entry) => output =>
    {
        using var file = entry.Open();
        file.CopyTo(output);
    };

    public void Add(string name, Action<Stream> write)
    {
        using var entry = _zip.CreateEntry(name, CompressionLevel.Fastest).Open();
        write(entry);
    }

    public void Dispose() => _zip.Dispose();
}
