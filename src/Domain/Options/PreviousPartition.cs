namespace ModCsa.Options;

/// <summary>One level of an earlier partition, laid over today's graph.</summary>
/// <param name="Numbers">Each node's earlier community, or a negative number if the node has arrived since.</param>
/// <param name="Departed">By community, how many of its nodes the graph no longer has.</param>
internal sealed record PreviousLevel(int[] Numbers, IReadOnlyDictionary<int, int> Departed)
{
    /// <summary>Each community's path from the top, in a level under the top one. A branch that ended higher up has a shorter one.</summary>
    public IReadOnlyDictionary<int, int[]> Paths { get; init; } = new Dictionary<int, int[]>();

    public int[] PathOf(int community) => Paths.GetValueOrDefault(community) ?? [community];
}

/// <summary>All that an earlier result hands on to a later one. The search itself needs only the nodes' communities.</summary>
/// <param name="Levels">From the top. A partition that is not nested has one.</param>
/// <param name="Labels">The text label of each top-level community that has one.</param>
/// <param name="NextNumber">It is above every number that this chain of results has used, in any level or path.</param>
internal sealed record PreviousPartition(IReadOnlyList<PreviousLevel> Levels, IReadOnlyDictionary<int, string> Labels, int NextNumber)
{
    /// <summary>It leaves room for a new number for each node of the largest graph.</summary>
    public const int MostNumber = 1_000_000_000;

    public PreviousLevel Top => Levels[0];

    /// <summary>From depth 1. Below its last level, a tree's leaves carry on.</summary>
    public PreviousLevel Level(int depth) => Levels[Math.Min(depth, Levels.Count) - 1];

    /// <summary>The options' previous partition, however it was given. Null if there is none.</summary>
    public static PreviousPartition? Of(SearchOptions options, Graph graph)
    {
        if (!options.HasPrevious)
        {
            return null;
        }

        // A library's caller may have put another partition into the options since.
        if (options is { Previous: null, Earlier: { } earlier } && earlier.Top.Numbers == options.PreviousLabels)
        {
            return earlier;
        }

        var numbers = options.PreviousOf(graph)!;
        var names = options.Previous is null ? [] : graph.Names.ToHashSet();
        var departed = options.Previous?.Where(node => node.Value >= 0 && !names.Contains(node.Key)).CountBy(node => node.Value);
        return Of(new PreviousLevel(numbers, departed?.ToDictionary() ?? []), options.NextNumber);
    }

    /// <summary>A partition of one level, without labels.</summary>
    public static PreviousPartition Of(PreviousLevel level, int nextNumber)
    {
        var highest = Math.Max(level.Numbers.Append(nextNumber - 1).Max(), level.Departed.Keys.Append(-1).Max());
        return highest <= MostNumber
            ? new PreviousPartition([level], new Dictionary<int, string>(), highest + 1)
            : throw new InputException($"A previous community's number may be at most {Printable.Number(MostNumber)}.");
    }

    /// <summary>Whether so few nodes are in both that the partition is probably of another network.</summary>
    public static bool HardlyMatches(int shared, int listed, int nodes) =>
        shared == 0 || shared < 0.1 * Math.Min(listed, nodes) || shared < 0.01 * Math.Max(listed, nodes);

    /// <summary>Refuses a previous partition that cannot be this graph's. One that goes by position has no names to be wrong.</summary>
    public static void Check(SearchOptions options, Graph graph)
    {
        if (Of(options, graph) is { } previous && options.Previous is { } named)
        {
            RefuseStrangers(previous.Top.Numbers.Count(number => number >= 0), named.Count, graph);
        }
    }

    /// <summary>Refuses a partition that <see cref="HardlyMatches"/> the graph.</summary>
    public static void RefuseStrangers(int shared, int listed, Graph graph)
    {
        if (HardlyMatches(shared, listed, graph.NodeCount))
        {
            throw new InputException($"The previous partition has only {Printable.Number(shared)} of the graph's "
                + $"{Printable.Count(graph.NodeCount, graph.NodeNoun)}, so it is probably of another network.");
        }
    }

    /// <param name="series">What runs many searches, such as "A sweep".</param>
    public static InputException NotTakenBy(string series) => new(
        $"{series} takes no {Mention.Of("previous")} partition, since only a single search carries its numbers on. "
        + $"To start from a partition, give it as {Mention.Of("initial")}.");

    /// <inheritdoc cref="NotTakenBy"/>
    public static void Refuse(SearchOptions options, string series)
    {
        if (options.HasPrevious)
        {
            throw NotTakenBy(series);
        }
    }

    public SearchOptions AddTo(SearchOptions options) => options with
    {
        Previous = null,
        PreviousLabels = Top.Numbers,
        PreviousSublevels = [.. Enumerable.Range(2, Levels.Count - 1).Select(BranchesAt)],
        Earlier = this,
    };

    /// <summary>A level's numbers, and -1 where a node's branch has ended.</summary>
    private int[] BranchesAt(int depth) =>
        Array.ConvertAll(Levels[depth - 1].Numbers, number => number >= 0 && Levels[depth - 1].PathOf(number).Length == depth ? number : -1);
}
