using ModCsa.Actors.Takeovers;
using ModCsa.Formats.Checkpoints;
using ModCsa.Formats.Writers;
using ModCsa.Host.Shell;
using ModCsa.Host.Web;
using ModCsa.Requests.Searching;

namespace ModCsa.Host.Running;

/// <summary>Where a run's result goes: its file or standard output, the alternatives beside it, the trace, the certificate and the pictures.</summary>
/// <param name="path">Null for standard output.</param>
internal sealed class RunOutputs(OutputFiles files, string? path, bool printsJson, string? tracePath, string? certificatePath)
{
    public ResultFormat Format { get; } = path is null ? ResultFormat.Tsv : ResultWriter.FormatOf(path);

    /// <summary>Refuses outputs that could not be written, or could not hold what the options ask for.</summary>
    public void Claim(SearchOptions options, string? checkpointPath)
    {
        files.Claim("--output", path);
        files.Claim("--trace", tracePath, TraceFile.Extensions);
        CertificateFile.Claim(files, certificatePath, options, isStored: () => checkpointPath is { Length: > 0 }
            && CheckpointStore.Read(checkpointPath)?.Proof is not null);

        var inJson = printsJson || Format == ResultFormat.Json;
        if (options.NodeRating is { } rating && ResultWriter.LacksColumns(Format) && !inJson)
        {
            throw new InputException($"A {Path.GetExtension(path)} file has no place for --{rating}. Write another format, such as .tsv.");
        }

        if (options.Nested && Format == ResultFormat.Clu && !inJson)
        {
            throw new InputException("A .clu file holds one level, so it has no place for --nested. Write another format, such as .tree or .tsv.");
        }

        if (options.Alternatives > 0 && NumberedFiles.Suit(path))
        {
            AlternativeFiles.Claim(files, path, options.Alternatives);
        }
        else if (options.Alternatives > 0 && !inJson && options.Definition is { GroupsEdges: true } objective)
        {
            throw new InputException($"With {objective.Title.ToLowerInvariant()}, --alternatives needs --output FILE or --json.");
        }
    }

    /// <summary>The result is out before the pictures are drawn, which takes longest.</summary>
    /// <param name="takeover">Present where another coordinator may write the same files.</param>
    public void Write(RunResult result, PictureFiles pictures, ReportContext context, Takeover? takeover)
    {
        // It is decided once, so that the files stay those of one result.
        var leaves = new Lazy<bool>(() => TakeoverFiles.ShouldLeave(takeover!.HasHadStandby, result.Search, HasChanged() ? path : null));
        files.LeavesChanged = takeover is { IsShared: true } ? () => leaves.Value : null;

        var drawing = new FindReply(result) { WithAlternatives = !NumberedFiles.Suit(path) }.Draw(pictures.Options);
        var inFile = path is not null && files.Write(path, stream => drawing.WriteResult(stream, Format));
        if (inFile && NumberedFiles.Suit(path) && !HasChanged())
        {
            AlternativeFiles.Write(files, path, result);
        }

        if (tracePath is not null)
        {
            files.Write(tracePath, stream => TraceFile.Write(stream, tracePath, result.History));
        }

        CertificateFile.Write(files, certificatePath, result.Search.Proof);

        // A result that could not be written to its file is printed, so that it is not lost.
        if (printsJson || !inFile)
        {
            files.Print(stream => new FindReply(result).Draw(pictures.Options).WriteResult(stream, printsJson ? ResultFormat.Json : ResultFormat.Tsv));
        }

        pictures.Write(drawing, context.GraphName, () => context.RepeatRun(result.Search));
    }

    private bool HasChanged() => path is not null && files.HasChanged(path);
}
