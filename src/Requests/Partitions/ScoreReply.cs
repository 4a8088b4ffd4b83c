using System.Text.Json;
using ModCsa.Analysis;
using ModCsa.Formats;
using ModCsa.Formats.Writers;
using ModCsa.Kernel;
using ModCsa.Objectives;
using ModCsa.Pictures;
using ModCsa.Requests.Replies;

namespace ModCsa.Requests.Partitions;

/// <summary>A given partition's score, and what each of its communities is made of.</summary>
/// <param name="Names">What its owner calls each community.</param>
internal sealed record ScoreReply(Labelling Partition, IReadOnlyList<string> Names, SearchOptions Options) : IDrawable
{
    /// <summary>Null for a graph without edges.</summary>
    public double? Score { get; } = Partition.ScoreBy(Options);

    /// <summary>Null unless the score is a description length.</summary>
    public double? BitsSaved => field ??= Options.Definition.BitsSaved(Partition.Graph, Partition.Labels, Score);

    public Proof? Proof { get; init; }

    /// <summary>Largest first.</summary>
    public (string Name, CommunityProfile Profile)[] Communities =>
        field ??= [.. Names.Zip(Profiles()).OrderByDescending(community => community.Second.Size)];

    public string[] Disconnected => NamesOf(profile => profile.Components > 1);

    /// <summary>Each option that the partition breaks, and how.</summary>
    public List<(string Limit, string Cause)> BrokenLimits()
    {
        List<(string, string)> broken = [];
        if (Options.MaxSize is { } most && LeavesOver(most) is [_, ..] large)
        {
            broken.Add(("max-size", $"{Subject(large)} larger than {most}"));
        }

        if (Options.MinSize is { } least && NamesOf(profile => profile.Size < least) is [_, ..] small)
        {
            broken.Add(("min-size", $"{Subject(small)} smaller than {least}"));
        }

        if (Options.Communities is { } count && count != Names.Count)
        {
            broken.Add(("communities", $"it has {Printable.Number(Names.Count)}, not {count}"));
        }

        return broken;

        static string Subject(string[] names) => $"{Printable.List(names)} {(names.Length == 1 ? "is" : "are")}";
    }

    public IDrawing Draw(PictureOptions options) =>
        new PartitionDrawing(this, BySize, () => Picture.Of(Partition, Names, Options, Proof, options), run: null, options.FirstNumber);

    public void WriteKeys(Utf8JsonWriter json, ArrayWriter? arrays = null)
    {
        ResultJson.WriteScore(json, Partition.Graph, Options, Score, Names.Count, BitsSaved);
        ProofJson.Write(json, Proof, arrays);
        json.WriteTexts("disconnected", Disconnected);
        if (Options.HasSizeLimits)
        {
            json.WriteTexts("brokenLimits", BrokenLimits().Select(broken => Mention.Joined(broken.Limit)));
        }

        json.WriteObjects("details", Communities, community =>
        {
            json.WriteString("community", community.Name);
            json.WriteNumber("size", community.Profile.Size);
            json.WriteNumber("internalWeight", community.Profile.InternalWeight);
            json.WriteNumber("externalWeight", community.Profile.ExternalWeight);
            json.WriteNumber("components", community.Profile.Components);
            ResultJson.WriteOptional(json, "conductance", community.Profile.Conductance);
        });
        arrays?.Invoke("labels", Numbering.BySize(Partition.Labels));
        TreeJson.Write(json, Partition, arrays);
    }

    /// <summary>Files have the numbers that the reply has as its labels.</summary>
    private Labelling BySize() => Partition with { Labels = Numbering.BySize(Partition.Labels) };

    /// <summary>The undivided communities of more than a size. In a tree they go by their paths.</summary>
    private string[] LeavesOver(int size) => Partition.Tree is { } tree
        ? [.. Enumerable.Range(0, tree.Sizes.Length).Except(tree.Parents).Where(leaf => tree.Sizes[leaf] > size).Select(Partition.PathNameOf)]
        : NamesOf(profile => profile.Size > size);

    private string[] NamesOf(Func<CommunityProfile, bool> matches) =>
        [.. Communities.Where(community => matches(community.Profile)).Select(community => community.Name)];

    private CommunityProfile[] Profiles()
    {
        var (graph, labels) = Partition;
        if (Partition.PerEdge)
        {
            return CommunityProfile.OfEdges(graph, labels, Names.Count);
        }

        var profiles = CommunityProfile.OfNodes(graph, labels, Names.Count);
        if (graph.Kind != GraphKind.Layered)
        {
            return profiles;
        }

        // A node's coupled states hold a community together across layers, though they add nothing to its weights.
        var coupled = CommunityProfile.OfNodes(Coupling.WithEdges(graph, Options.Criterion), labels, Names.Count);
        return [.. profiles.Zip(coupled, (own, joined) => own with { Components = joined.Components })];
    }
}
