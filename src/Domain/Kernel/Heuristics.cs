namespace ModCsa.Kernel;

/// <summary>
/// The constants that steer the search and are no settings. Changing one changes which partition a seed finds, but never
/// what a partition scores.
/// </summary>
internal static class Heuristics
{
    /// <summary>Visiting a node takes about as long as reading this many arcs, so work counts it as that.</summary>
    public const int NodeCost = 8;

    /// <summary>The arcs from which a large level's mean weight is taken.</summary>
    public const int WeightSample = 1 << 16;

    /// <summary>With more rounds in a shared sweep, fewer neighbours choose at the same time. With fewer, each has blocks for more threads.</summary>
    public const int LeastRounds = 8, MostRounds = 32, BlocksPerRound = 16;

    /// <summary>Up to this many moves of a round are made sooner by one thread than others could join in.</summary>
    public const int MovesWorthSharing = 128;

    /// <summary>Shared sweeps end when at most one node in this many has moved.</summary>
    public const int NodesPerLastMove = 500;

    /// <summary>A queue with more than one node in this many is worth a shared sweep.</summary>
    public const int NodesPerQueued = 16;

    /// <summary>Stale choices could undo each other for ever, so after this many shared sweeps the queue takes over.</summary>
    public const int SharedSweeps = 16;

    /// <summary>A large graph's first answer is polished at this share of the usual heat. More would undo it where communities are weak.</summary>
    public const double PolishHeat = 0.6;

    /// <summary>Past this many nodes a level outgrows the cache, and is visited in short blocks so that one node's reads fetch the next ones' too.</summary>
    public const int CachedNodes = 4096, LongBlock = 512, ShortBlock = 32;

    /// <summary>A node's heat counts its links as at most this many times its strongest: links spread thinly leave little to choose, and the full heat would drown it.</summary>
    public const int StrongestLinks = 3;

    /// <summary>The levels from this depth on are so small that settling them is nearly free.</summary>
    public const int CoarseDepth = 2;

    /// <summary>A large level with a community for fewer than this many nodes would be contracted many times over, with hardly fewer arcs each time.</summary>
    public const int FragmentSize = 4;

    /// <summary>Past this depth, a refinement that merges under one node in <see cref="SlowShrink"/> gives way to whole communities, which bounds the recursion.</summary>
    public const int DeepLevel = 24, SlowShrink = 64;

    /// <summary>
    /// Heat tends to undo a change that loses at first, so this share of the children is spared it. So is this share of an expansion:
    /// heated partitions tend to one basin, and cold ones, though far worse at first, start in others.
    /// </summary>
    public const double ColdShare = 0.4;

    /// <summary>With no more nodes, first clusters would be nearly the same every time, so the bank's other members start from singletons.</summary>
    public const int FewNodes = 32;

    /// <summary>Each trial's heat is the setting times this plus a uniform draw, since no one heat suits every part of a graph.</summary>
    public const double LeastHeat = 0.15, LeastCoreHeat = 0.25;

    /// <summary>A deep step on a core costs about as much as this many local ones.</summary>
    public const int DeepStepCost = 5;

    /// <summary>A deep step changes up to this many neighbouring communities, since one alone is often undone by the quench.</summary>
    public const int DeepStepCopies = 3;

    /// <summary>In arcs. On larger cores, deep steps gain less for their work than annealing does, so they are drawn less often.</summary>
    public const int SmallCore = 2000;

    /// <summary>Beside a large graph a small core is nearly free, so it gets up to this many passes, within the work of a few sweeps of the graph.</summary>
    public const int CorePasses = 8, SweepsForCorePasses = 3;

    /// <summary>After the first cycle, when the quick gains are made, this share of the core crossovers anneals its copies.</summary>
    public const double AnnealedShare = 0.5;

    /// <summary>The first stage's, in mean links, from which it falls by equal steps: enough to take one of two equal hubs out of a community before the other goes in.</summary>
    public const double CopyTemperature = 0.8;

    /// <summary>Each stage has one temperature and the work of so many sweeps of the core. A step costs this much besides its moves.</summary>
    public const int CopyStages = 4, SweepsPerCopyStage = 50, CopyStepCost = 32;

    /// <summary>A stage ends in a quench at this heat, which evens out communities that the steps have left too large or too small.</summary>
    public const double CopyStageHeat = 0.05;

    /// <summary>Copying more than one cell in this many is dear, and would only turn the seed into its donor, so a single cell moves instead.</summary>
    public const int LargestCopy = 5;

    /// <summary>Draws that pass over a core's cells without arcs, where there is nothing to copy.</summary>
    public const int CellDraws = 8;

    /// <summary>Draws for an arc that leaves a community. They nearly always find one, at far less than the cost of reading every arc.</summary>
    public const int BorderDraws = 16;

    /// <summary>A parent that is there twice adds nothing to a core, so a donor is drawn again this often.</summary>
    public const int DonorRedraws = 4;

    /// <summary>The cooling of the short annealing that proposes a split: fast, since the outer annealing judges the proposal.</summary>
    public const double SplitCooling = 0.75;

    /// <summary>
    /// Early results change the bank most, so a search starts <see cref="LateWidth"/> trials narrower than its width, but at least
    /// <see cref="LeastWidth"/> wide, and widens by one in every <see cref="TrialsPerWidening"/>. That helps a few workers, and costs many next to nothing.
    /// </summary>
    public const int LeastWidth = 4, LateWidth = 12, TrialsPerWidening = 48;

    /// <summary>
    /// A wide search has a member of the first bank for this many trials in flight, to keep them different. Past <see cref="MostFounders"/>,
    /// further trials gain more as rivals for the same places, since the bank then needs fewer generations of children.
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

    /// <summary>The communities on offer to a node that may do best where it has no link. More would make each visit as dear as reading every community.</summary>
    public const int DistantCommunities = 24, FewDistantCommunities = 4;

    /// <summary>
    /// A node too many or too few in a community costs at least this share of a mean link while heated, and up to <see cref="SoftLimitRange"/>
    /// times that. Limits that yield let nodes change places between full communities.
    /// </summary>
    public const double SoftLimit = 0.3, SoftLimitRange = 10;

    /// <summary>The share of quenches in which the limits never yield. Yielding always would draw every trial to the same unlimited optimum first.</summary>
    public const double HardLimitShare = 0.25;

    /// <summary>Raising the price until the limits hold makes a trial about this many times dearer, so patience lasts as much longer.</summary>
    public const int LimitedTrialCost = 4;

    /// <summary>What that cost is multiplied by until the limits hold. Raising it in steps makes the cheapest nodes go first. A first answer takes fewer steps.</summary>
    public const double LimitGrowth = 2, FastLimitGrowth = 6;
}
