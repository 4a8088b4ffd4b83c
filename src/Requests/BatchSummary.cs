using ModCsa.Formats;
using ModCsa.Requests.Batching;

namespace ModCsa;

/// <summary>How each network of a <see cref="Batch"/> fared.</summary>
public sealed class BatchSummary
{
    private readonly BatchReply _reply;
    private readonly IEnumerable<string> _inputs;

    internal BatchSummary(BatchReply reply, IEnumerable<string> inputs, IReadOnlyList<string> warnings)
    {
        _reply = reply with { Spell = Mention.AsProperties };
        _inputs = inputs;
        Warnings = warnings;
    }

    /// <summary>A row for each network that was searched or that failed, in order.</summary>
    public IReadOnlyList<BatchRow> Rows => _reply.Rows;

    /// <summary>False if the batch was cancelled before each network had its row.</summary>
    public bool IsComplete => _reply.IsComplete;

    /// <summary>What went wrong with the checkpoint, if anything did. The batch goes on without it.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Writes the rows as the command does. The extension picks the format: .tsv, .csv or .json.</summary>
    /// <param name="path">The file, which is replaced whole or not at all.</param>
    public void Save(string path)
    {
        var format = BatchReply.FormatOf(path);
        FileIdentity.RefuseToOverwrite(_inputs, path);
        AtomicFile.Write(path, stream => _reply.WriteSummary(stream, format));
    }
}
