namespace ModCsa.Host.Web;

/// <summary>The part of a partitioned network that a report holds. Its fields are described in report/types.d.ts.</summary>
internal sealed record NetworkDigest(
    bool GroupsEdges,
    SizeRun[] Sizes,
    CommunityDigest[] Communities,
    Tie[] Ties,
    NodeColumns Nodes,
    EdgeColumns Edges,
    bool EdgesOmitted,
    int[] LeastStable);

internal sealed record SizeRun(int Size, int Count);

internal sealed record CommunityDigest(int Size, int NodeCount, double Inside, int[] Members);

internal sealed record Tie(int Source, int Target, float Weight);

internal sealed record NodeColumns(string[] Name, int[] Community, int[] Degree, double[] Strength, float[] Stability);

internal sealed record EdgeColumns(int[] Source, int[] Target, float[] Weight, int[] Community);

/// <summary>What keeps the page to a size that a browser handles, however large the network.</summary>
internal sealed record DigestLimits
{
    public int Communities { get; init; } = 5_000;

    public int Members { get; init; } = 100_000;

    public int MembersPerCommunity { get; init; } = 6_000;

    public int Edges { get; init; } = 300_000;

    public int TiesPerCommunity { get; init; } = 5;

    public int LeastStable { get; init; } = 12;
}
