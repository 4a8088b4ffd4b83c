using ModCsa.Kernel;

namespace ModCsa.Operators;

/// <summary>
/// Takes singletons to about the size of communities, for a quality that has terms in the whole partition: a limit on the number or the
/// least size of communities, or a description length. Among singletons those terms have nothing like their final values, and would
/// decide the first merges wrongly. So clusters form without them (<see cref="IObjective.WeighsClusters"/>), and a quench then starts from those.
/// </summary>
internal sealed class FirstClusters<TObjective>(Workbench<TObjective> bench, Level level)
    where TObjective : struct, IObjective
{
    // The factor between the resolutions that are tried. A quench mends the number of communities within about that much.
    private const double Step = 4;

    // The least resolution of a varied start.
    private const double LeastResolution = 0.5;

    // Low enough that chance parts few clusters, and high enough that two weak halves of a graph stay apart.
    private const double CoarseResolution = 0.75;

    private const int CoarseCycles = 3;

    /// <summary>One cold cycle from singletons.</summary>
    public void Form(int[] labels)
    {
        bench.Mover.Objective.WeighsClusters = true;
        Cycle(labels);
        bench.Mover.Objective.WeighsClusters = false;
        bench.Mover.Load(level, labels);
    }

    /// <summary>
    /// For an objective whose terms in the whole partition also set the size of its communities. Without them that size is open,
    /// so clusters are formed at ever higher resolutions, for as long as their true quality rises.
    /// </summary>
    /// <param name="labels">Gets the best clusters.</param>
    /// <param name="isVaried">Whether the first resolution is random, so that the members of a bank differ in their numbers of communities.</param>
    /// <param name="form">Makes clusters from singletons in the labels that it is given, where a plain cycle would be too slow.</param>
    public void FormAtBestResolution(int[] labels, bool isVaried, Action<int[]>? form = null)
    {
        form ??= Cycle;
        var resolution = isVaried ? LeastResolution * PortableMath.Exp(bench.Random.Fraction() * PortableMath.Log(Step)) : 1;
        var best = QualityAt(resolution, labels, form);
        var finer = new int[level.Count];
        while (!bench.Effort.Cancelled)
        {
            resolution *= Step;
            var quality = QualityAt(resolution, finer, form);
            if (quality <= best)
            {
                break;
            }

            best = quality;
            finer.CopyTo(labels, 0);
        }

        bench.Mover.Load(level, labels);
    }

    /// <summary>For a few large and weak communities, which the usual resolution cuts into clusters by chance.</summary>
    public void FormCoarse(int[] labels)
    {
        QualityAt(CoarseResolution, labels, clusters =>
        {
            Numbering.Singletons(clusters);
            bench.Quench.Cycles(level, clusters, CoarseCycles, heat: 0, Polish.Usual);
        });
        bench.Mover.Load(level, labels);
    }

    private double QualityAt(double resolution, int[] labels, Action<int[]> form)
    {
        ref var objective = ref bench.Mover.Objective;
        objective.WeighsClusters = true;
        objective.SetStrictness(resolution);
        form(labels);
        objective.WeighsClusters = false;
        return bench.Mover.Quality(level, labels);
    }

    private void Cycle(int[] labels)
    {
        Numbering.Singletons(labels);
        bench.Quench.Cycles(level, labels, cycles: 1, heat: 0, Polish.Usual);
    }
}
