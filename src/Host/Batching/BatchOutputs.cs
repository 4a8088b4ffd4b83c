using ModCsa.Formats;
using ModCsa.Formats.Writers;
using ModCsa.Host.Shell;
using ModCsa.Requests.Batching;

namespace ModCsa.Host.Batching;

/// <summary>Where a batch's results go: each to its own file in a folder as it comes, or all to one file or to standard output at the end.</summary>
internal sealed class BatchOutputs
{
    private const string OutputFlag = "--output";

    private readonly OutputFiles _files;
    private readonly string? _path;
    private readonly string? _extension;
    private readonly bool _printsJson;
    private readonly List<(string Path, ResultFormat Format)> _summaries = [];
    private CombinedResults? _combined;

    /// <param name="path">A folder or a file. Null for standard output.</param>
    /// <param name="extension">That of the results in a folder, without its dot. Null for the default.</param>
    /// <exception cref="InputException">An output cannot be written, or is an input.</exception>
    public BatchOutputs(OutputFiles files, string? path, string? extension, string? summaryPath, bool printsJson)
    {
        _files = files;
        _path = path;
        _printsJson = printsJson;
        if (IsFolder(path))
        {
            _extension = extension ?? "tsv";
            Format = ResultWriter.FormatOf($"result.{_extension}");
            CreateFolder(path!);
            ClaimSummary(OutputFlag, Path.Join(path, ResultNames.SummaryBeside(Format)));
        }
        else
        {
            Format = path is not null ? ResultWriter.FormatOf(path) : printsJson ? ResultFormat.Json : ResultFormat.Tsv;
            RefuseForOneFile(path, Format, extension);
            files.Claim(OutputFlag, path);
        }

        if (summaryPath is not null)
        {
            ClaimSummary("--summary", summaryPath);
        }
    }

    public ResultFormat Format { get; }

    /// <summary>Claims the graphs' files, if they get their own, and gives the graphs their names.</summary>
    /// <param name="stems">From <see cref="ResultNames"/>.</param>
    /// <param name="graphColumn">What one table of all results calls the column of the graphs' names.</param>
    public List<BatchGraph> Claim(IEnumerable<BatchGraph> graphs, string[] stems, string graphColumn)
    {
        if (_extension is null)
        {
            _combined = new CombinedResults(Format, graphColumn);
            return [.. graphs];
        }

        List<BatchGraph> named = [.. graphs.Zip(stems, (graph, stem) => graph with { ResultFile = $"{stem}.{_extension}" })];
        named.ForEach(graph => _files.Claim(OutputFlag, PathOf(graph)));
        return named;
    }

    /// <exception cref="InputException">Its file cannot be written.</exception>
    public void Take(BatchResult result)
    {
        if (_combined is not null)
        {
            _combined.Add(result);
        }
        else
        {
            AtomicFile.Write(PathOf(result.Graph), stream => result.Write(stream, Format));
        }
    }

    public void Fail(BatchGraph graph, InputException fault)
    {
        Terminal.Error(graph.Named(fault.Text));
        if (_combined is null && File.Exists(PathOf(graph)))
        {
            Terminal.Warn($"{PathOf(graph)} is from an earlier run.");
        }
    }

    /// <summary>Writes the results that were collected, and the summary.</summary>
    public void Finish(BatchReply reply)
    {
        reply = reply with { Spell = Spelling.AsFlags };
        var hasResults = reply.Failed < reply.Rows.Count;
        var printsResults = _combined is not null && _path is null;
        if (_combined is not null && hasResults && _path is not null && !_files.Write(_path, stream => _combined.Write(stream, reply)))
        {
            // What could not be written to its file is printed, so that it is not lost.
            printsResults = Format != ResultFormat.Parquet;
        }

        _summaries.ForEach(summary => _files.Write(summary.Path, stream => reply.WriteSummary(stream, summary.Format)));
        if (!printsResults)
        {
            _files.Print(stream => reply.WriteSummary(stream, _printsJson ? ResultFormat.Json : ResultFormat.Tsv));
        }
        else if (hasResults || Format == ResultFormat.Json)
        {
            _files.Print(stream => _combined!.Write(stream, reply));
        }
    }

    /// <summary>A new name without an extension is a folder's too.</summary>
    public static bool IsFolder(string? path) =>
        path is { Length: > 0 } && (Path.EndsInDirectorySeparator(path) || Directory.Exists(path) || (!Path.Exists(path) && !Path.HasExtension(path)));

    public static void CreateFolder(string path)
    {
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Printable.Of($"Cannot make the folder {path}: {cause.Message}"), cause);
        }
    }

    public static void RefuseForOneFile(string? path, ResultFormat format, string? extension)
    {
        if (extension is not null)
        {
            throw new InputException("--output-format is for a folder of results, such as --output results/. One file's extension picks its format.");
        }

        if (!CombinedResults.CanHold(format))
        {
            throw new InputException($"Cannot write {Printable.Of(path!)}: one file of all results must be .tsv, .csv, .json or .parquet. "
                + $"For a file for each graph, use --output FOLDER/ --output-format {Path.GetExtension(path!)[1..].ToLowerInvariant()}.");
        }
    }

    private void ClaimSummary(string flag, string path)
    {
        _summaries.Add((path, BatchReply.FormatOf(path)));
        _files.Claim(flag, path);
    }

    private string PathOf(BatchGraph graph) => Path.Join(_path, graph.ResultFile);
}
