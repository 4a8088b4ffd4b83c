using ModCsa.Pictures.Layout;

namespace ModCsa.Pictures.Web;

/// <summary>The part of a picture that a report holds. Its fields are described in report/types.d.ts.</summary>
internal sealed record NetworkDigest(
    string Kind,
    bool Directed,
    bool GroupsEdges,
    string Unit,
    SizeRun[] Sizes,
    CommunityDigest[] Communities,
    Tie[] Ties,
    NodeColumns Nodes,
    EdgeColumns Edges,
    bool EdgesOmitted,
    byte[]? Undrawn,
    int NodesOmitted,
    bool NeighboursOmitted,
    int[] LeastStable,
    int[] LeastRobust,
    Box[] Frames,
    string[] Parts,
    LabelsDigest Labels,
    NestingDigest? Nesting);

internal sealed record SizeRun(int Size, int Count);

internal sealed record CommunityDigest(
    string Name,
    string Label,
    string Colour,
    int Size,
    string SizeText,
    string[] Remarks,
    int[] Members,
    int[] Main,
    double[] Places,
    double[]? Disc,
    string[][] MakeUp);

internal sealed record NodeColumns(
    string[] Name,
    Dictionary<int, string> Label,
    string[]? Id,
    int[]? Part,
    int[] Community,
    int[] Degree,
    string[]? Strength,
    string[]? Stability,
    string[]? Robustness,
    string[]? Role,
    AttributeDigest[] Attributes);

internal sealed record AttributeDigest(string Name, string?[] Values);

internal sealed record EdgeColumns(int[] Source, int[] Target, float[] Weight, int[] Community);

/// <summary>What keeps the page to a size that a browser handles, however large the network.</summary>
internal sealed record DigestLimits
{
    public int Communities { get; init; } = PartitionedNetwork.MostDetailed;

    /// <summary>Over all levels of a tree.</summary>
    public int NestedCommunities { get; init; } = 50_000;

    public int Members { get; init; } = MemberLayout.MostSimulated;

    public int MembersPerCommunity { get; init; } = MemberLayout.MostPerCommunity;

    public int Edges { get; init; } = 300_000;

    public int UndrawnNodes { get; init; } = 5_000_000;

    /// <summary>Over all their names. A browser reads them as one string, and Chromium's hold 536 million characters.</summary>
    public int UndrawnLetters { get; init; } = 100_000_000;

    /// <summary>Those that lead from a node into another community.</summary>
    public int UndrawnEdges { get; init; } = 1_000_000;

    public int LeastStable { get; init; } = 12;

    public int Attributes { get; init; } = 30;

    /// <summary>Over all nodes and attributes.</summary>
    public int AttributeValues { get; init; } = 600_000;
}
