namespace ModCsa.Kernel;

/// <summary>
/// Gives each anchor a community of its own, so that as many nodes as possible are in their anchor's.
/// <para>
/// This is the Hungarian method on the sparse table of overlaps. Each anchor has a profit and each community a price, and the two together
/// are never below their overlap, and equal to it where they are matched. Anchors are placed one at a time. Nearly all find the community
/// that suits them best still free. Any other displaces anchors along the path that loses least, which Dijkstra's algorithm finds. That
/// path ends at a free community, or with an anchor that goes without.
/// </para>
/// </summary>
/// <param name="capacity">The most communities.</param>
internal sealed class Matching(int capacity)
{
    private const int None = -1;

    private readonly Overlaps _overlaps = new();
    private readonly int[] _prices = new int[capacity];
    private int[] _profits = [];
    private int[] _communities = [];

    // Scratch space for one search for a path.
    private readonly Dictionary<int, (int Loss, int Claimant)> _reached = [];
    private readonly List<(int Anchor, int Loss)> _displaced = [];
    private readonly PriorityQueue<int, (int Loss, int Community)> _open = new();

    /// <summary>Each community's anchor, or -1.</summary>
    public int[] AnchorOf { get; } = HugePages.Array<int>(capacity);

    /// <summary>Each anchor's community, or -1.</summary>
    public int[] CommunityOf => _communities;

    /// <summary>Matches the anchors to the communities of a level, whose labels are below <paramref name="count"/>.</summary>
    public void Load(Anchors anchors, int[] labels, int count)
    {
        _overlaps.MergeColumns(anchors.Members, labels, count);
        Scratch.Reserve(ref _profits, anchors.Count);
        Scratch.Fill(Scratch.Reserve(ref _communities, anchors.Count).AsSpan(), None);
        Scratch.Fill(AnchorOf.AsSpan(0, count), None);
        Array.Clear(_prices, 0, count);
        for (var anchor = 0; anchor < anchors.Count; anchor++)
        {
            Place(anchor);
        }
    }

    /// <summary>How many of the graph's nodes are in their anchor's community.</summary>
    public int Kept(Anchors anchors, int[] labels)
    {
        var kept = 0;
        for (var anchor = 0; anchor < anchors.Count; anchor++)
        {
            var community = _communities[anchor];
            foreach (var (node, members) in anchors.Members[anchor])
            {
                kept += members & -Unchecked.Bit(labels.At(node) == community);
            }
        }

        return kept;
    }

    private void Place(int anchor)
    {
        var (best, profit) = (None, 0);
        foreach (var (community, nodes) in _overlaps[anchor])
        {
            var offer = nodes - _prices[community];
            if (offer > profit || (offer == profit && best != None && AnchorOf[best] != None))
            {
                (best, profit) = (community, offer);
            }
        }

        _profits[anchor] = profit;
        if (best != None && AnchorOf[best] == None)
        {
            Give(anchor, best);
        }
        else if (best != None)
        {
            Displace(anchor);
        }
    }

    private void Displace(int first)
    {
        // Step 1: find the cheapest end, which is a free community or an anchor that goes without.
        var (least, end, loser) = (int.MaxValue, None, None);
        for (var (anchor, loss) = (first, 0); ; anchor = AnchorOf[end])
        {
            _displaced.Add((anchor, loss));
            if (loss + _profits[anchor] < least)
            {
                (least, loser) = (loss + _profits[anchor], anchor);
            }

            Reach(anchor, loss, least);
            (end, loss) = Nearest(least);
            if (end == None || AnchorOf[end] == None)
            {
                least = loss;
                break;
            }
        }

        // Step 2: shift profits to prices, so that every step of the path loses nothing.
        foreach (var (anchor, loss) in _displaced)
        {
            _profits[anchor] -= least - loss;
            if (anchor != first)
            {
                _prices[_communities[anchor]] += least - loss;
            }
        }

        // Step 3: hand each community on the path to the anchor that claimed it.
        if (end == None)
        {
            end = _communities[loser];
            _communities[loser] = None;
        }

        while (end != None)
        {
            var claimant = _reached[end].Claimant;
            var vacated = _communities[claimant];
            Give(claimant, end);
            end = vacated;
        }

        _reached.Clear();
        _displaced.Clear();
        _open.Clear();
    }

    private void Reach(int anchor, int lossSoFar, int least)
    {
        foreach (var (community, nodes) in _overlaps[anchor])
        {
            var loss = lossSoFar + _profits[anchor] + _prices[community] - nodes;
            if (loss < least && (!_reached.TryGetValue(community, out var known) || loss < known.Loss))
            {
                _reached[community] = (loss, anchor);
                _open.Enqueue(community, (loss, community));
            }
        }
    }

    /// <summary>The open community of least loss, or none and <paramref name="least"/> if no loss is below that.</summary>
    private (int Community, int Loss) Nearest(int least)
    {
        while (_open.TryDequeue(out var community, out var rank) && rank.Loss < least)
        {
            if (rank.Loss == _reached[community].Loss)
            {
                return (community, rank.Loss);
            }
        }

        return (None, least);
    }

    /// <summary>
    /// Gives each unmatched anchor an empty community, so that its members can form their previous community again.
    /// </summary>
    public void GiveEmptyCommunities(int anchors, int[] labels, int count)
    {
        if (!_communities.AsSpan(0, anchors).Contains(None))
        {
            return;
        }

        // The prices are no longer needed, so their array is reused.
        var sizes = _prices;
        foreach (var label in labels.AsSpan(0, count))
        {
            sizes[label]++;
        }

        for (int anchor = 0, community = count - 1; anchor < anchors && community >= 0;)
        {
            if (_communities[anchor] != None)
            {
                anchor++;
            }
            else if (sizes[community] > 0)
            {
                community--;
            }
            else
            {
                Give(anchor++, community--);
            }
        }
    }

    private void Give(int anchor, int community)
    {
        _communities[anchor] = community;
        AnchorOf[community] = anchor;
    }
}
