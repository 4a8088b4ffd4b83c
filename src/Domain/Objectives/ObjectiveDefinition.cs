namespace ModCsa.Objectives;

/// <summary>All that the options, the search and the front ends know of an objective. <see cref="All"/> is where one is registered.</summary>
/// <param name="objective">Its public name.</param>
/// <param name="name">As options spell it.</param>
/// <param name="title">What a sentence calls its score.</param>
internal abstract class ObjectiveDefinition(Objective objective, string name, string title)
{
    public static ObjectiveDefinition[] All { get; } =
    [
        new ModularityDefinition(), new CpmDefinition(), new MapDefinition(), new DensityDefinition(), new PlantedDefinition(),
        new AsymmetricDefinition(),
    ];

    public Objective Objective => objective;

    public string Name => name;

    public string Title => title;

    /// <summary>What follows a score, after a space, or nothing.</summary>
    public virtual string Unit => "";

    public virtual bool LowerIsBetter => false;

    /// <summary>Whether edges get the communities, and not nodes.</summary>
    public virtual bool GroupsEdges => false;

    public bool HasResolution => this is ResolutionDefinition;

    /// <summary>Null where there is no resolution, or where the user must give one.</summary>
    public virtual double? DefaultResolution => null;

    public static ObjectiveDefinition Of(Objective objective) =>
        Array.Find(All, definition => definition.Objective == objective) ?? throw new InputException($"The objective {objective} is not available.");

    /// <exception cref="InputException">The objective is not defined for such a graph.</exception>
    public virtual void Check(Graph graph)
    {
    }

    /// <summary>The nodes and arcs that the model's level will have at most, without building it.</summary>
    public virtual (long Items, long Arcs) SizeOf(Graph graph, Criterion criterion) => (graph.NodeCount, 2 * (graph.EdgeCount + Coupling.Pairs(graph, criterion)));

    public abstract Model CreateModel(Graph graph, Criterion criterion);

    /// <summary>The score that users see, from the graph's real weights and the definition alone. It shares no total with the kernel.</summary>
    public abstract double Score(Graph graph, Criterion criterion, int[] labels);

    /// <summary>
    /// Where the score is a graph's description length: the bits that the communities save over one community. Otherwise null.
    /// A partition that <see cref="IsSpurious"/> saves none, so a figure above 0 is always evidence of communities.
    /// </summary>
    public virtual double? BitsSaved(Graph graph, int[] labels, double? score) => null;

    /// <summary>Whether a partition is one that the search passes over. See <see cref="Model.IsSpurious"/>.</summary>
    public virtual bool IsSpurious(Graph graph, int[] labels) => false;

    /// <summary>A tree scores what its top level does, unless the objective has a form for several levels.</summary>
    public virtual double Score(Graph graph, Criterion criterion, CommunityTree tree) => Score(graph, criterion, tree.CommunitiesAt(1));
}

/// <summary>An objective whose score is Inside − resolution · Penalty, so that one partition's is known at every resolution.</summary>
internal abstract class ResolutionDefinition(Objective objective, string name, string title) : ObjectiveDefinition(objective, name, title)
{
    public abstract (double Inside, double Penalty) Terms(Graph graph, Criterion criterion, int[] labels);

    public sealed override double Score(Graph graph, Criterion criterion, int[] labels)
    {
        var (inside, penalty) = Terms(graph, criterion, labels);
        return inside - criterion.Resolution!.Value * penalty;
    }
}
