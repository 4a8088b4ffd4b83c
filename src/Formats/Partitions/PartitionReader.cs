using System.Text;
using System.Text.Json;
using ModCsa.Formats.Columns;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.Packing;
using ModCsa.Formats.Readers;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Partitions;

/// <summary>Reads anyone's partition: a table, JSON, a Pajek .clu file, Infomap's tree, or a graph file with a community attribute.</summary>
internal static class PartitionReader
{
    /// <summary>The graph, if there is one, tells names from other cells. Pass what is read to <see cref="StoredPartition.Report"/>.</summary>
    /// <param name="withLevels">Whether to read a tree whole.</param>
    public static StoredPartition Load(string path, Graph? graph, ReadOptions options, bool withLevels = false) =>
        Load(SourceText.Load(path, new(Purpose.Partition) { Encoding = options.Encoding }), ReadLimits.Default, graph, options, withLevels);

    /// <inheritdoc cref="Load(string, Graph?, ReadOptions, bool)"/>
    public static StoredPartition Load(Stream stream, string displayName, ReadLimits limits, Graph? graph, ReadOptions options, bool withLevels = false) =>
        Load(SourceText.Load(stream, displayName, limits, new(Purpose.Partition) { Encoding = options.Encoding }), limits, graph, options, withLevels);

    /// <inheritdoc cref="Load(string, Graph?, ReadOptions, bool)"/>
    public static StoredPartition Load(ColumnTable table, Graph? graph, ReadOptions options, bool withLevels = false) =>
        Load(table.Whole(), ReadLimits.Default, graph, options, withLevels);

    private static StoredPartition Load(SourceText source, ReadLimits limits, Graph? graph, ReadOptions options, bool withLevels)
    {
        var nodes = graph is null ? null : KnownNames.Of(graph);
        var partition = new StoredPartition(source, limits, nodes)
        {
            WantsLevels = withLevels,
            Expects = graph is null ? null : StateNames.ColumnOf(graph),
            LacksColumn = options.CommunityColumn is null ? null : $"{Mention.Of("community-column")} does not apply, since this file has no named columns.",
        };
        var format = FormatDetection.BySignature(source, options);
        if (format == GraphFormat.Pajek)
        {
            ReadClu(source, partition);
        }
        else if (format is not null)
        {
            ReadGraph();
        }
        else if (source.Separator is null && (source.Extension == ".json" || FormatDetection.IsJson(source.Span)))
        {
            JsonText.Read(
                source, ReadJson, () => partition.Error("the JSON is not a partition. Expected an object from names to communities, or a list of lists of names."));
        }
        else if (InfomapTree.Fits(source))
        {
            InfomapTree.Read(source, partition, name => nodes?.Contains(name) == true);
        }
        else
        {
            var table = new PartitionTable(source, partition, nodes, options);
            table.Read();
            if (table.IsInfomap && graph is not null)
            {
                InfomapIds.Resolve(partition, graph, nodes!, options, source.Notes);
            }
        }

        partition.SettleLabels();
        return !partition.IsEmpty ? partition : throw partition.Error("no node has a community.");

        void ReadJson(JsonElement root)
        {
            if (JsonGraphReader.Fits(root) && root.Member("membership").ValueKind == JsonValueKind.Undefined)
            {
                ReadGraph();
            }
            else
            {
                PartitionJson.Read(root, partition);
            }
        }

        void ReadGraph()
        {
            GraphDraft draft;
            try
            {
                draft = ReadDraft(null);
            }
            catch (InputException cause) when (Question.Of(cause) is { } several)
            {
                // The option also applies to the graph's file, so it is only of use where that has several graphs too.
                draft = options.Network is not null ? ReadDraft(options.Network)
                    : throw new InputException($"{several.Reason} Save the one with the partition as a file of its own.");
            }

            PartitionAttribute.Read(draft, partition, options, mayHaveStates: graph?.Kind != GraphKind.OneMode);
        }

        GraphDraft ReadDraft(int? network)
        {
            var draft = new GraphDraft(source, new ReadOptions { Unweighted = true, Network = network }, limits);
            GraphReader.Read(draft);
            return draft;
        }
    }

    private static void ReadClu(SourceText source, StoredPartition partition)
    {
        partition.Handover.CountsFromOne = true;
        partition.Handover.IsReplaceable = true;
        var rows = new Rows(source, ' ');
        var declared = rows.Next() && Ascii.EqualsIgnoreCase(rows[0], "*vertices"u8) ? Numbers.Whole(rows[1]) : -1;
        while (declared >= 0 && rows.Next())
        {
            partition.AddPosition(rows.Count == 1 && Numbers.TryParse(rows[0], out _)
                ? rows.Text(0)
                : throw source.Error("expected one cluster's number, as in a .clu file."));
        }

        if (partition.Positions.Count != declared)
        {
            throw source.Error(declared < 0
                ? "expected *Vertices and their number."
                : $"the header declares {Printable.Count(declared, "node")}, but the file lists {Printable.Number(partition.Positions.Count)}.");
        }
    }
}
