namespace ModCsa.Kernel;

/// <summary>
/// The constants that steer the search, and that users cannot set. Changing one changes which partition a seed finds,
/// but never what a partition scores.
/// </summary>
internal static class Heuristics
{
    /// <summary>Visiting a node takes about as long as reading this many arcs, so work counts it as that.</summary>
    public const int NodeCost = 8;

    /// <summary>How many arcs are sampled for a large level's mean weight.</summary>
    public const int WeightSample = 1 << 16;

    /// <summary>
    /// The rounds of a shared sweep. With more rounds, fewer neighbours choose at the same time. With fewer, each round
    /// has enough blocks for more threads.
    /// </summary>
    public const int LeastRounds = 8, MostRounds = 32, BlocksPerRound = 16;

    /// <summary>
    /// A round with at most this many moves is applied by one thread, which finishes before others could join in.
    /// </summary>
    public const int MovesWorthSharing = 128;

    /// <summary>Shared sweeps end when at most one node in this many has moved.</summary>
    public const int NodesPerLastMove = 500;

    /// <summary>A queue with more than one node in this many is worth a shared sweep.</summary>
    public const int NodesPerQueued = 16;

    /// <summary>Stale choices could undo each other for ever, so after this many shared sweeps the queue takes over.</summary>
    public const int SharedSweeps = 16;

    /// <summary>A large graph's first answer is polished at this share of the usual heat. More would undo it where communities are weak.</summary>
    public const double PolishHeat = 0.6;

    /// <summary>
    /// A level with more than <see cref="CachedNodes"/> nodes outgrows the cache. Its nodes are then shuffled only
    /// within short blocks, so that reading one node also brings the next ones into the cache.
    /// </summary>
    public const int CachedNodes = 4096, LongBlock = 512, ShortBlock = 32;

    /// <summary>
    /// For a node's temperature, its total link weight is capped at this many times its strongest link. A node whose
    /// links are spread thinly has only small differences between its choices, and the full heat would hide them.
    /// </summary>
    public const int StrongestLinks = 3;

    /// <summary>The levels from this depth on are so small that settling them is nearly free.</summary>
    public const int CoarseDepth = 2;

    /// <summary>
    /// If a large level's communities average fewer nodes than this after heating, it is settled before it is
    /// contracted. Otherwise it would be contracted many times over, with hardly fewer arcs each time.
    /// </summary>
    public const int FragmentSize = 4;

    /// <summary>
    /// Past <see cref="DeepLevel"/>, if a refinement merges at most one node in <see cref="SlowShrink"/>, whole
    /// communities are contracted instead of its clusters. That bounds the recursion.
    /// </summary>
    public const int DeepLevel = 24, SlowShrink = 64;

    /// <summary>
    /// The share of children that are quenched without heat, because heat tends to undo a change that loses at first.
    /// The same share of an expansion is cold too. Heated partitions tend towards one basin, whereas cold ones start
    /// far worse but in other basins.
    /// </summary>
    public const double ColdShare = 0.4;

    /// <summary>
    /// On a level of at most this many nodes, first clusters would be nearly the same every time. So all fresh
    /// partitions but the first start from singletons.
    /// </summary>
    public const int FewNodes = 32;

    /// <summary>Each trial's heat is the setting times this plus a uniform draw, since no one heat suits every part of a graph.</summary>
    public const double LeastHeat = 0.15, LeastCoreHeat = 0.25;

    /// <summary>A deep step on a core costs about as much as this many local ones.</summary>
    public const int DeepStepCost = 5;

    /// <summary>A deep step changes up to this many neighbouring communities, since one alone is often undone by the quench.</summary>
    public const int DeepStepCopies = 3;

    /// <summary>
    /// The most arcs of a small core. On larger cores, deep steps gain less for their work than annealing does, so they
    /// are chosen less often.
    /// </summary>
    public const int SmallCore = 2000;

    /// <summary>
    /// Searching a small core costs little compared with a large graph. So it gets up to <see cref="CorePasses"/>
    /// passes, within the work of <see cref="SweepsForCorePasses"/> sweeps of the graph.
    /// </summary>
    public const int CorePasses = 8, SweepsForCorePasses = 3;

    /// <summary>After the first cycle, when the quick gains are made, this share of the core crossovers anneals its copies.</summary>
    public const double AnnealedShare = 0.5;

    /// <summary>
    /// The temperature at which the annealing of copies starts, in mean link weights. It falls by equal steps. It is
    /// high enough to take one of two equal hubs out of a community before the other goes in.
    /// </summary>
    public const double CopyTemperature = 0.8;

    /// <summary>
    /// The annealing of copies has <see cref="CopyStages"/> stages. Each has one temperature, and the work of
    /// <see cref="SweepsPerCopyStage"/> sweeps of the core. A step counts <see cref="CopyStepCost"/> of work besides
    /// its moves.
    /// </summary>
    public const int CopyStages = 4, SweepsPerCopyStage = 50, CopyStepCost = 32;

    /// <summary>A stage ends in a quench at this heat, which evens out communities that the steps have left too large or too small.</summary>
    public const double CopyStageHeat = 0.05;

    /// <summary>
    /// A community that holds more than one in this many of a core's cells is not copied, and a single cell moves
    /// instead. Such a copy is costly, and would only turn the seed into its donor.
    /// </summary>
    public const int LargestCopy = 5;

    /// <summary>
    /// How often a cell is drawn in the hope of one that has arcs. A cell without arcs has nothing to copy.
    /// </summary>
    public const int CellDraws = 8;

    /// <summary>
    /// How many random arcs are tried to find one that leaves a community. That nearly always succeeds, and costs far
    /// less than reading every arc.
    /// </summary>
    public const int BorderDraws = 16;

    /// <summary>
    /// How often a donor is drawn again if it repeats another parent, since a repeat adds nothing to a core.
    /// </summary>
    public const int DonorRedraws = 4;

    /// <summary>The cooling of the short annealing that proposes a split: fast, since the outer annealing judges the proposal.</summary>
    public const double SplitCooling = 0.75;

    /// <summary>
    /// Early results change the bank most, so a search starts <see cref="LateWidth"/> trials narrower than its width, but at least
    /// <see cref="LeastWidth"/> wide, and widens by one in every <see cref="TrialsPerWidening"/>. That helps a few workers, and costs many next to nothing.
    /// </summary>
    public const int LeastWidth = 4, LateWidth = 12, TrialsPerWidening = 48;

    /// <summary>
    /// A wide search has one member of the first bank for every <see cref="WidthPerFounder"/> trials in flight, so that
    /// the trials differ. The first bank stops growing at <see cref="MostFounders"/>. Beyond that, it is better that
    /// more trials compete for the same places, because the bank then improves in fewer generations.
    /// </summary>
    public const int WidthPerFounder = 4, MostFounders = 48;

    /// <summary>An expansion of a wide search adds a member for this many trials in flight, and the bank has room for twice as many.</summary>
    public const int WidthPerMember = 8;

    /// <summary>
    /// One coordinator absorbs only so many results a second. So past a width of <see cref="NarrowWidth"/>, a trial repeats its operator, up to
    /// <see cref="MostRepeats"/> times, until it has done this much work for each further trial in flight.
    /// </summary>
    public const int WorkPerWidth = 12_000, NarrowWidth = 128, MostRepeats = 64;

    /// <summary>On a huge graph the first bank alone spends the work allowed, so a search makes this many trials for each of its members regardless.</summary>
    public const int LeastTrialsPerMember = 3;

    /// <summary>A thorough search has this many times the patience and the work of a normal one.</summary>
    public const int ThoroughFactor = 10;

    /// <summary>Patience grows with the nodes, since larger graphs have more local maxima. The smallest count as this many.</summary>
    public const int LeastPatientNodes = 32;

    /// <summary>
    /// How many communities a node is offered without having a link to them. With more, a visit would cost as much as
    /// reading every community.
    /// </summary>
    public const int DistantCommunities = 24, FewDistantCommunities = 4;

    /// <summary>
    /// While a quench is heated, the price of one node too many or too few is at least <see cref="SoftLimit"/> mean
    /// links, and up to <see cref="SoftLimitRange"/> times that. So low a price lets nodes change places between full
    /// communities.
    /// </summary>
    public const double SoftLimit = 0.3, SoftLimitRange = 10;

    /// <summary>
    /// The share of quenches that enforce the limits from the start. If all began with a low price, every trial would
    /// first be drawn to the same unlimited optimum.
    /// </summary>
    public const double HardLimitShare = 0.25;

    /// <summary>Raising the price until the limits hold makes a trial about this many times dearer, so patience lasts as much longer.</summary>
    public const int LimitedTrialCost = 4;

    /// <summary>
    /// The factor by which the price rises until the limits hold. Raising it in steps moves the nodes that lose least
    /// first. A first answer uses the larger factor, to take fewer steps.
    /// </summary>
    public const double LimitGrowth = 2, FastLimitGrowth = 6;
}
