using ModCsa.Objectives;
using ModCsa.Options;

namespace ModCsa;

/// <summary>How a search proceeds.</summary>
public enum Method
{
    /// <summary>Conformational space annealing with a multilevel quench and core crossover.</summary>
    Csa,

    /// <summary>Mod-CSA as published.</summary>
    Paper,

    /// <summary>The paper's simulated-annealing baseline.</summary>
    Sa,
}

/// <summary>How much a search does before it ends by itself. It is counted in work, not time, so each is repeatable.</summary>
public enum SearchEffort
{
    /// <summary>A good answer at once: the first trial's.</summary>
    Quick,

    /// <summary>The best partition of a small graph, and a few crossovers on a large one.</summary>
    Normal,

    /// <summary>Ten times the patience and the work of a normal search.</summary>
    Thorough,
}

/// <summary>The options of a search. With no limit it ends by itself; with one it keeps expanding until the limit.</summary>
public sealed record SearchOptions
{
    // With a higher price, a long series of changes ends over 1% short of a fresh search. With a lower one, each moves more nodes.
    private const double DefaultInertia = 0.07;
    private const int DefaultLeafSize = 10;

    /// <summary>Modularity by default.</summary>
    public Objective Objective { get; init; }

    /// <summary>Higher gives smaller communities. Modularity's default is 1, and CPM has none.</summary>
    public double? Resolution { get; init; }

    /// <summary>The tuned method by default.</summary>
    public Method Method { get; init; }

    /// <summary>The random seed, 1 by default.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Normal by default. Given together with a limit, whichever comes first ends the search.</summary>
    public SearchEffort? Effort { get; init; }

    /// <summary>Search for this long.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Search for this many trials. Unlike a time limit, this is repeatable.</summary>
    public long? MaxTrials { get; init; }

    /// <summary>End early at a score this good.</summary>
    public double? Target { get; init; }

    /// <summary>Partitions (name to community) to put into the bank. Nodes that one lacks start alone.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, int>> Initial { get; init; } = [];

    /// <summary>Nodes (name to group) that keep their grouping, together or apart.</summary>
    public IReadOnlyDictionary<string, int>? Fixed { get; init; }

    /// <summary>Further initial partitions, each with a label for every node in the graph's order. A negative label leaves its node alone.</summary>
    public IReadOnlyList<int[]> InitialLabels { get; init; } = [];

    /// <summary>In place of <see cref="Fixed"/>: a group for every node in the graph's order, negative for a node that is free.</summary>
    public int[]? FixedLabels { get; init; }

    /// <summary>The partition (name to community) of an earlier version of the graph. Nodes that it lacks have arrived since, and those that the graph lacks have left.</summary>
    public IReadOnlyDictionary<string, int>? Previous { get; init; }

    /// <summary>In place of <see cref="Previous"/>: a community for every node in the graph's order, negative for a node that has arrived.</summary>
    public int[]? PreviousLabels { get; init; }

    /// <summary>With a previous partition, new communities are numbered from here, or from above its highest number. See <see cref="SearchResult.Changes"/>.</summary>
    public int NextNumber { get; init; }

    /// <summary>The price of each node that leaves its previous community, in mean edge weights. It is 0.07 by default, for modularity and CPM.</summary>
    public double? Inertia { get; init; }

    /// <summary>The weight that ties a node's states in two layers together, 1 by default.</summary>
    public double? Coupling { get; init; }

    /// <summary>Whether only neighbouring layers are coupled, as slices of time are.</summary>
    public bool Ordered { get; init; }

    /// <summary>The most nodes that a community may have, or a leaf in a nested search.</summary>
    public int? MaxSize { get; init; }

    /// <summary>The fewest nodes that a community may have.</summary>
    public int? MinSize { get; init; }

    /// <summary>The exact number of communities.</summary>
    public int? Communities { get; init; }

    /// <summary>Whether to find communities within communities. The result then has a <c>Tree</c>.</summary>
    public bool Nested { get; init; }

    /// <summary>In a nested search with modularity or CPM, a community of more nodes than this is divided. It is 10 by default.</summary>
    public int? LeafSize { get; init; }

    /// <summary>Whether the result has <c>Stability</c>.</summary>
    public bool Stability { get; init; }

    /// <summary>Whether the result has <c>Roles</c>.</summary>
    public bool Roles { get; init; }

    /// <summary>How many <c>Alternatives</c> the result has at most.</summary>
    public int Alternatives { get; init; }

    /// <summary>After the search, repeat it on this many random graphs with the same degrees. The result then has a <c>Significance</c>.</summary>
    public int Significance { get; init; }

    /// <summary>After the search, repeat it this many times with a tenth of the edges left out. The result then has a <c>Robustness</c>.</summary>
    public int Robustness { get; init; }

    /// <summary>After the search, work on an upper bound for at most this long. The result then has a <c>Proof</c>.</summary>
    public TimeSpan? Prove { get; init; }

    /// <summary>The name of an option that is set and gives each node a number, which not every format has a place for.</summary>
    internal string? NodeRating => Stability ? "stability" : Robustness > 0 ? "robustness" : Roles ? "roles" : null;

    /// <summary>The threads that run trials in this process, one per core by default. The answer does not depend on it.</summary>
    public int? Workers { get; init; }

    /// <summary>Every option that <see cref="From"/> takes.</summary>
    public static IReadOnlyList<OptionDescription> Descriptions => [.. OptionCatalog.All.Select(option => new OptionDescription(option))];

    internal ObjectiveDefinition Definition => ObjectiveDefinition.Of(Objective);

    internal Criterion Criterion => new(Definition, Resolution ?? Definition.DefaultResolution, Coupling, Ordered) { Inertia = AppliedInertia };

    /// <summary>Whether the search is for a multilevel code, whose score is the whole tree's.</summary>
    internal bool IsMultilevel => Nested && Objective == Objective.Map;

    internal int AppliedLeafSize => LeafSize ?? DefaultLeafSize;

    /// <summary>The most nodes in a top-level community. In a nested search, <see cref="MaxSize"/> is for the leaves alone.</summary>
    internal int? TopMaxSize => Nested ? null : MaxSize;

    /// <summary>The time for the first search. The levels of a nested one get the rest, and the map equation gains most there.</summary>
    internal TimeSpan? TopTimeLimit => !Nested ? TimeLimit : TimeLimit / (Objective == Objective.Map ? 8 : 2);

    internal bool HasSizeLimits => (TopMaxSize ?? MinSize ?? Communities) is not null;

    internal bool HasInitial => Initial.Count + InitialLabels.Count > 0;

    internal bool HasFixed => Fixed is not null || FixedLabels is not null;

    internal bool HasPrevious => Previous is not null || PreviousLabels is not null;

    /// <summary>The previous partition with its labels and departures, where it was read from a file.</summary>
    internal PreviousPartition? Earlier { get; init; }

    /// <summary>The previous tree's levels under the top one, for a nested search. Each is like <see cref="PreviousLabels"/>, and negative where a node's branch has ended.</summary>
    internal IReadOnlyList<int[]> PreviousSublevels { get; init; } = [];

    /// <summary>Whether the objective is a sum of edge weights, so that a price in mean edge weights has a meaning.</summary>
    internal bool TakesInertia => Objective is Objective.Modularity or Objective.AsymmetricModularity or Objective.Cpm;

    /// <summary>The inertia that the search applies.</summary>
    internal double AppliedInertia => HasPrevious && TakesInertia ? Inertia ?? DefaultInertia : 0;

    /// <summary>The method's preset, unless set.</summary>
    internal Tuning Tuning
    {
        get => field ?? Tuning.For(Method);
        init;
    }

    /// <summary>Options from their names and values as a configuration file has them, such as <c>bank-size</c> and <c>16</c>. This reaches the methods' parameters too.</summary>
    /// <exception cref="InputException">A name is unknown, or a value is not valid or does not suit the others.</exception>
    public static SearchOptions From(IEnumerable<KeyValuePair<string, string>> settings) =>
        OptionCatalog.Resolve(settings.Select(setting => new Setting(setting.Key, setting.Value, Mention.Of(setting.Key))));

    /// <summary>Without the initial, fixed and previous partitions.</summary>
    internal SearchOptions WithoutGivenPartitions() => this with
    {
        Initial = [],
        InitialLabels = [],
        Fixed = null,
        FixedLabels = null,
        Previous = null,
        PreviousLabels = null,
        PreviousSublevels = [],
    };
}
