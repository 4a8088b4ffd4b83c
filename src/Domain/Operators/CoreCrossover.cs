using ModCsa.Kernel;
using ModCsa.Options;

namespace ModCsa.Operators;

/// <summary>
/// Overlays a seed with its donors and contracts each group of nodes that all of them keep together. That core is
/// small, so a trial can afford a search on it: annealing, and many copies of the parents' communities, each
/// kept if it does not lose after a quench.
/// </summary>
internal sealed class CoreCrossover<TObjective>(Workbench<TObjective> bench, Level level, Tuning tuning, double heatUnit)
    where TObjective : struct, IObjective
{
    private readonly Core _core = new(level, bench.Overlay, bench.Contraction);
    private int[] _current = [];
    private int[] _candidate = [];
    private int[] _kept = [];
    private CopyAnnealing<TObjective>? _annealing;

    /// <summary>
    /// Leaves the child in <paramref name="labels"/>, and returns whether its quality differs from the seed's. With
    /// <paramref name="annealsCopies"/>, the search is a <see cref="CopyAnnealing{TObjective}"/>.
    /// </summary>
    public bool Cross(Partition[] parents, int[] labels, bool annealsCopies)
    {
        _core.Build(parents, labels);
        var count = _core.Level.Count;
        Scratch.Reserve(ref _candidate, count);
        _core.Parent(0).Labels.AsSpan(0, count).CopyTo(Scratch.Reserve(ref _current, count));
        var gained = annealsCopies ? (_annealing ??= new CopyAnnealing<TObjective>(bench, _core, heatUnit)).Run(_current) : Passes(count);
        _core.Project(_current, labels);
        return Math.Abs(gained) > 64 * bench.Mover.Tolerance;
    }

    private double Passes(int count)
    {
        var budget = bench.Effort.Work + Heuristics.SweepsForCorePasses * level.Sweep;
        var gained = Pass();

        // Further passes must not lose.
        for (var pass = 1; pass < Heuristics.CorePasses && bench.Effort.Work < budget && !bench.Effort.Cancelled; pass++)
        {
            _current.AsSpan(0, count).CopyTo(Scratch.Reserve(ref _kept, count));
            var change = Pass();
            if (change >= -bench.Mover.Tolerance)
            {
                gained += change;
            }
            else
            {
                (_current, _kept) = (_kept, _current);
            }
        }

        return gained;
    }

    private double Pass()
    {
        var random = bench.Random;
        if (random.Chance(tuning.DeepCores * Math.Min(1, Heuristics.SmallCore / (_core.Level.ArcCount + 1.0))))
        {
            return DeepSteps(forceFirst: random.Chance(0.5));
        }

        var annealed = bench.Quench.Multilevel(_core.Level, _current, tuning.CoreCycles, tuning.CoreHeat * heatUnit * (Heuristics.LeastCoreHeat + random.Fraction()));
        return annealed + LocalSteps();
    }

    /// <summary>Each step copies one community and quenches only what that disturbs, so its cost follows the size of the change.</summary>
    private double LocalSteps()
    {
        var mover = bench.Mover;
        mover.Load(_core.Level, _current);
        mover.SettleAll();
        var gained = mover.Gained;
        for (var step = Math.Min(tuning.CoreSteps, _core.Level.Count); step > 0 && !bench.Effort.Cancelled; step--)
        {
            mover.Begin();
            Perturb(copies: 1, mayShatter: false);
            mover.Settle();
            if (mover.Gained >= -mover.Tolerance)
            {
                gained += mover.Gained;
            }
            else
            {
                mover.Undo();
            }
        }

        return gained + bench.Quench.Multilevel(_core.Level, _current);
    }

    /// <summary>Each step copies or shatters a few nearby communities and quenches the whole core at every level. A forced step is kept even if it loses.</summary>
    private double DeepSteps(bool forceFirst)
    {
        var (mover, count) = (bench.Mover, _core.Level.Count);
        var gained = 0.0;
        for (var step = Math.Min(tuning.CoreSteps / Heuristics.DeepStepCost, count); step > 0 && !bench.Effort.Cancelled; step--, forceFirst = false)
        {
            _current.AsSpan(0, count).CopyTo(_candidate);
            mover.Load(_core.Level, _candidate);
            Perturb(1 + bench.Random.Below(Heuristics.DeepStepCopies), mayShatter: true);
            var change = mover.Gained + bench.Quench.Multilevel(_core.Level, _candidate);
            if (change >= -mover.Tolerance || forceFirst)
            {
                gained += change;
                (_current, _candidate) = (_candidate, _current);
            }
        }

        return gained;
    }

    private void Perturb(int copies, bool mayShatter)
    {
        var (mover, random) = (bench.Mover, bench.Random);
        var donor = _core.Parent(random.Below(_core.Parents));
        var cell = RandomCell();
        var way = random.Below(mayShatter ? 3 : 2);
        for (; copies > 0; copies--)
        {
            var community = donor.Communities[donor.Labels[cell]];
            if (way == 0 && random.Chance(0.5))
            {
                Copy.Convergent(bench, community);
            }
            else if (way == 0)
            {
                Copy.ConvergentOnNeighbour(bench, community);
            }
            else if (way == 1)
            {
                Copy.Divisive(bench, community);
            }
            else
            {
                foreach (var member in community)
                {
                    if (mover.SizeOf(mover.Labels[member]) > 1)
                    {
                        mover.Move(member, mover.EmptyCommunity);
                    }
                }
            }

            var arcs = _core.Level.ArcsOf(community[random.Below(community.Length)]);
            cell = arcs.IsEmpty ? cell : arcs[random.Below(arcs.Length)].Target;
        }
    }

    private int RandomCell()
    {
        var cell = bench.Random.Below(_core.Level.Count);
        for (var draws = 0; draws < Heuristics.CellDraws && _core.Level.ArcsOf(cell).IsEmpty; draws++)
        {
            cell = bench.Random.Below(_core.Level.Count);
        }

        return cell;
    }
}
