namespace ModCsa.Kernel;

/// <summary>One thread's kernel: the parts that every operator shares, with their scratch space.</summary>
internal sealed class Workbench<TObjective>
    where TObjective : struct, IObjective
{
    public Workbench(TObjective objective, int capacity, LimitPenalty? penalty = null, bool isShared = false)
    {
        var links = new Links(capacity);
        Team = isShared ? new Team() : null;
        Numbering = new Numbering(capacity);
        Overlay = new Overlay(capacity, Effort, Team);
        Contraction = new Contraction(links, Effort, Team);
        Mover = new Mover<TObjective>(objective, capacity, links, Effort, Random, Team);
        Hierarchy = new Hierarchy<TObjective>(Mover, Contraction, Numbering, Effort, Team);
        Quench = new Quench<TObjective>(Mover, Hierarchy, Effort, Random, penalty);
    }

    public Effort Effort { get; } = new();

    public RandomStream Random { get; } = new(0, 0);

    /// <summary>Null unless the graph is large enough for threads to share a trial.</summary>
    public Team? Team { get; }

    public Numbering Numbering { get; }

    public Overlay Overlay { get; }

    public Contraction Contraction { get; }

    public Mover<TObjective> Mover { get; }

    public Hierarchy<TObjective> Hierarchy { get; }

    public Quench<TObjective> Quench { get; }
}
