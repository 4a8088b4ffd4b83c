using ModCsa.Formats.Writers;
using ModCsa.Pictures;
using ModCsa.Requests.Drawing;
using ModCsa.Requests.Searching;

namespace ModCsa;

/// <summary>What <see cref="Network.Find(SearchOptions?, string?, IProgress{SearchProgress}?, CancellationToken)"/> found. Each file replaces an earlier one whole, or not at all.</summary>
public sealed class NetworkResult
{
    private readonly Network _network;
    private readonly Func<byte[]> _saveState;

    internal NetworkResult(Network network, RunResult run, Func<byte[]> saveState, IReadOnlyList<string> warnings)
    {
        _network = network;
        _saveState = saveState;
        Reply = new FindReply(run);
        Warnings = warnings;
    }

    /// <summary>The partition, its score and the rest.</summary>
    public SearchResult Search => Reply.Run.Search;

    /// <summary>What went wrong with the checkpoint, if anything did. The search goes on without it.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal FindReply Reply { get; }

    /// <summary>Writes the partition. The extension picks the format: .tsv, .csv, .json, .clu, .graphml, .gexf, .gml, .parquet, .tree or .ftree.</summary>
    /// <param name="path">The file.</param>
    /// <param name="label">The attribute that names the nodes in a .gexf file.</param>
    public void Save(string path, string? label = null) => Write(Output.Result, path, label, null);

    /// <summary>Draws the partition as a vector figure.</summary>
    /// <param name="path">A .svg file.</param>
    /// <param name="label">The attribute that names the nodes.</param>
    /// <param name="annotate">An attribute with which the communities are compared.</param>
    public void SaveFigure(string path, string? label = null, string? annotate = null) => Write(Output.Figure, path, label, annotate);

    /// <summary>Writes a page that draws the partition and works offline.</summary>
    /// <param name="path">A .html file.</param>
    /// <param name="label">The attribute that names the nodes.</param>
    /// <param name="annotate">An attribute with which the communities are compared.</param>
    public void SaveReport(string path, string? label = null, string? annotate = null) => Write(Output.Report, path, label, annotate);

    /// <inheritdoc cref="PreparedSearch.Compact"/>
    internal Func<FindReply> Compact() => PreparedSearch.Compact(Reply.Run, _saveState);

    private void Write(Output output, string path, string? label, string? annotate)
    {
        using var culture = new InvariantCulture();
        new DrawRequest(Reply, output, new PictureOptions(label, annotate), _network.Name).Save(path, _network.Paths);
    }
}
