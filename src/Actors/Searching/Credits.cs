namespace ModCsa.Actors.Searching;

/// <summary>Who did what. A trial is credited once the search has absorbed it, so the nodes' counts add up to the search's.</summary>
internal sealed class Credits(long absorbed)
{
    private readonly Dictionary<long, string> early = [];
    private readonly Dictionary<string, long> trials = [];

    public IReadOnlyList<NodeTrials> Nodes => [.. trials.Select(node => new NodeTrials(node.Key, node.Value))];

    public void Add(long trial, string node, long absorbedNow)
    {
        early.TryAdd(trial, node);
        for (; absorbed < absorbedNow && early.Remove(absorbed, out var credited); absorbed++)
        {
            trials[credited] = trials.GetValueOrDefault(credited) + 1;
        }
    }
}
