using ModCsa.Formats.Drafts;

namespace ModCsa.Formats.Partitions;

/// <summary>Reads a partition from an attribute of a graph file's nodes or edges.</summary>
internal static class PartitionAttribute
{
    public static void Read(GraphDraft draft, StoredPartition partition, ReadOptions options, bool mayHaveStates)
    {
        var (attributes, names) = (draft.Attributes, draft.Attributes.Names);
        draft.Source.Notes.Clear();

        // A result for edges carries whatever the nodes had, such as a 'group'.
        var isForEdges = HasOwn(attributes.OfEdges) && !HasOwn(attributes.OfNodes)
            && !attributes.OfNodes.All.Any(column => column.Name == options.CommunityColumn);
        var nodeColumns = attributes.OfNodes.All.ToList();
        var levels = new LevelColumns([.. nodeColumns.Select(column => column.Name)], options, partition);
        var ofNodes = isForEdges ? null : nodeColumns.ElementAtOrDefault(levels.Top(options)) ?? Choose(attributes.OfNodes);
        var ofEdges = ofNodes is null || HasOwn(attributes.OfEdges) ? Choose(attributes.OfEdges) : null;
        if (ofNodes is null && ofEdges is null)
        {
            string[] all = [.. attributes.OfNodes.All.Concat(attributes.OfEdges.All).Select(column => column.Name)];
            throw partition.Error((options.CommunityColumn is null ? $"no node or edge has a '{Labelling.Attribute}' attribute. " : "")
                + (all.Length > 0 || options.CommunityColumn is not null ? CommunityColumn.Advice(all, options) : ""));
        }

        var part = mayHaveStates ? Named(partition.Expects ?? StateNames.Layer) ?? Named(StateNames.Side) : null;
        var texts = ofNodes?.Name == Labelling.Attribute ? Named(Labelling.TextAttribute) : null;
        var own = part is null ? null : Named(StateNames.Node);
        for (var node = 0; ofNodes is not null && node < names.Count; node++)
        {
            var community = ofNodes[node]?.Trim() ?? "";
            Add(partition, community);
            partition.Handover.AddLabel(community, texts?[node]);
            levels.Add(community, (_, column) => nodeColumns[column][node]?.Trim() ?? "", Add);

            void Add(StoredPartition level, string label) =>
                level.AddState(part?.Name ?? "", part?[node] ?? "", own?[node] ?? names.Text(node), label);
        }

        foreach (var (edge, community) in ofEdges?.Values ?? [])
        {
            partition.AddEdge(names.Text(attributes.Edges[edge].Source), names.Text(attributes.Edges[edge].Target), community.Trim());
        }

        DraftColumns.Column? Named(string name) => attributes.OfNodes.All.FirstOrDefault(column => column.Name == name);

        static bool HasOwn(DraftColumns columns) => columns.All.Any(column => column.Name == Labelling.Attribute);

        DraftColumns.Column? Choose(DraftColumns columns)
        {
            var candidates = columns.All.ToList();
            var items = Enumerable.Range(0, columns == attributes.OfNodes ? names.Count : attributes.Edges.Count);
            return candidates.ElementAtOrDefault(CommunityColumn.Find(
                [.. candidates.Select(column => column.Name)],
                column => items.Select(item => candidates[column][item] ?? ""),
                options, partition, draft.Source));
        }
    }
}
