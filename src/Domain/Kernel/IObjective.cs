namespace ModCsa.Kernel;

/// <summary>
/// All that the search knows of an objective: running totals per community, a move's gain, and the full quality.
/// Quality is the score in the objective's own units, with higher always better. Implementations are structs,
/// so that the kernel is compiled for each.
/// </summary>
/// <remarks>
/// A move is <see cref="Remove"/>, any number of <see cref="Gain"/>, then <see cref="Add"/>. A link is the weight
/// between the node and the community's other members. The labels passed to <see cref="Load"/> are kept current between moves.
/// The static members have no defaults, since the precompiler cannot resolve those and would leave their callers to start unoptimised.
/// </remarks>
internal interface IObjective
{
    /// <summary>Whether a gain is its link minus a term that ignores links. A node that wins by a margin can then ignore smaller changes nearby.</summary>
    static abstract bool IsLinear { get; }

    /// <summary>
    /// Whether the objective implements <see cref="Copy"/>, so that copies of the struct can weigh moves on several
    /// threads.
    /// </summary>
    static abstract bool CanDraft { get; }

    /// <summary>Whether a community's totals are plain sums over its nodes, so that removing and adding need no link and may come in any order.</summary>
    static abstract bool HasAdditiveTotals { get; }

    /// <summary>
    /// Whether splitting a community into pieces that have no link between them can never lower the quality.
    /// </summary>
    static abstract bool SplitsNeverLose { get; }

    /// <summary>Whether <see cref="LooksBeyondLinks"/> is ever true. Where it is not, the kernel is compiled without asking.</summary>
    static abstract bool MayGainUnlinked { get; }

    /// <summary>
    /// Whether the objective is an <see cref="Anchored{TObjective}"/>. A node then gains something in its anchor's
    /// community, even if it is alone there.
    /// </summary>
    static abstract bool HasAnchors { get; }

    /// <summary>
    /// With anchors, the community whose anchor attracts the removed node most, not counting the one that it has left.
    /// -1 if there is none.
    /// </summary>
    /// <remarks>It has no default, because the ReadyToRun compiler would then leave every node's visit to start as unoptimised code.</remarks>
    int AnchoredElsewhere { get; }

    /// <summary>Whether the removed node could gain by joining a community that it has no link to.</summary>
    bool LooksBeyondLinks { get; }

    /// <summary>
    /// Whether the labels of the next <see cref="Load"/> are clusters, which are only parts of communities. A term that
    /// depends on the whole partition, such as its number of communities, would have the wrong value among clusters. So
    /// gains then leave such terms out, or keep the values that they had for the communities loaded before.
    /// </summary>
    bool WeighsClusters { get; set; }

    /// <summary>Differences of quality up to this are rounding, and count as ties. That makes every quench end.</summary>
    double Tolerance { get; }

    /// <summary>Sets the totals for labels that are below the level's count.</summary>
    void Load(Level level, int[] labels, Team? team = null);

    void Remove(int node, int community, long link);

    /// <summary>
    /// Copies the totals of a community, or of an earlier draft, to the number <paramref name="draft"/>, which is at
    /// least the level's count. Changing a draft changes nothing that another thread reads. See <see cref="Drafts"/>.
    /// </summary>
    void Copy(int community, int draft) => throw new NotSupportedException();

    /// <summary>The quality with the removed node in <paramref name="community"/>, less the quality with it alone.</summary>
    double Gain(int community, long link);

    /// <summary>
    /// For a linear objective: multiplies the penalty in every gain from now on, as a higher resolution would. Qualities stay as they are.
    /// An objective that infers its resolution takes it as that of its clusters, while it <see cref="WeighsClusters"/>.
    /// </summary>
    void SetStrictness(double strictness) => throw new NotSupportedException();

    /// <summary>
    /// An upper bound on the removed node's gain in any other community to which its link is at most
    /// <paramref name="link"/>. It may be infinite.
    /// </summary>
    double MostGain(long link);

    /// <summary>
    /// Ranks the communities that a node should consider without a link to them. A community ranked 0 is never offered.
    /// </summary>
    double Attraction(int community);

    /// <summary>A hint that <see cref="Gain"/> will soon be asked about this community.</summary>
    void Prefetch(int community);

    void Add(int node, int community, long link);

    /// <summary>The quality of the loaded labels, from scratch. Equal canonical labels give equal bits.</summary>
    double Quality(Level level, int[] labels, Team? team = null);
}
