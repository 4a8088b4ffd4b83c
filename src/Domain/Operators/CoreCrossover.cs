using ModCsa.Kernel;
using ModCsa.Objectives;
using ModCsa.Options;
using ModCsa.Searching;

namespace ModCsa.Operators;

/// <summary>
/// Overlays a seed with its donors and contracts each group of nodes that all of them keep together. On that small
/// core it tries many copies of donors' communities, and keeps those that do not lose after a quench.
/// </summary>
internal sealed class CoreCrossover<TObjective>(Workbench<TObjective> bench, Level level, Tuning tuning)
    where TObjective : struct, IObjective
{
    private readonly Level _core = new();
    private readonly ulong[] _keys = new ulong[level.Count];
    private readonly int[] _cells = new int[level.Count];
    private readonly List<Donor> _donors = [];
    private int[] _current = [];
    private int[] _candidate = [];

    /// <summary>Leaves the child in <paramref name="labels"/>, and returns whether its quality differs from the seed's.</summary>
    public bool Cross(Partition[] parents, int[] labels)
    {
        BuildCore(parents, labels);
        var (mover, random, count) = (bench.Mover, bench.Random, _core.Count);
        var current = Scratch.Reserve(ref _current, count);
        var candidate = Scratch.Reserve(ref _candidate, count);
        _donors[0].Labels.AsSpan(0, count).CopyTo(current);
        var total = 0.0;
        var forced = random.Chance(0.3);
        for (var step = 0; step < tuning.CoreSteps && !bench.Effort.Cancelled; step++)
        {
            current.AsSpan(0, count).CopyTo(candidate);
            mover.Load(_core, candidate);
            Perturb(parents.Length);
            var gained = mover.Gained + bench.Quench.Multilevel(_core, candidate);
            if (gained >= -mover.Tolerance || (forced && step == 0))
            {
                total += gained;
                (current, candidate) = (candidate, current);
            }
        }

        for (var node = 0; node < level.Count; node++)
        {
            labels[node] = current[_cells[node]];
        }

        return Math.Abs(total) > 64 * mover.Tolerance;
    }

    private void Perturb(int parents)
    {
        var (mover, random) = (bench.Mover, bench.Random);
        var donor = _donors[1 + random.Below(parents - 1)];
        var cell = _cells[random.Below(level.Count)];
        var way = random.Below(3);
        for (var copies = 1 + random.Below(3); copies > 0; copies--)
        {
            var community = donor.Communities[donor.Labels[cell]];
            if (way == 0)
            {
                Copy.Convergent(bench, community);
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

            var arcs = _core.ArcsOf(community[random.Below(community.Length)]);
            cell = arcs.IsEmpty ? cell : arcs[random.Below(arcs.Length)].Target;
        }
    }

    private void BuildCore(Partition[] parents, int[] scratch)
    {
        Array.Clear(_keys);
        foreach (var parent in parents)
        {
            parent.CopyTo(scratch);
            for (var node = 0; node < level.Count; node++)
            {
                _keys[node] = (_keys[node] + (uint)scratch[node]) * 0x9E3779B97F4A7C15;
            }
        }

        var count = bench.Numbering.Pieces(level, _keys, _cells);
        bench.Effort.Scan(level);
        bench.Contraction.Contract(level, _cells, count, _core);
        for (var index = 0; index < parents.Length; index++)
        {
            if (_donors.Count == index)
            {
                _donors.Add(new Donor());
            }

            var donor = _donors[index];
            var labels = Scratch.Reserve(ref donor.Labels, count);
            parents[index].CopyTo(scratch);
            for (var node = 0; node < level.Count; node++)
            {
                labels[_cells[node]] = scratch[node];
            }

            donor.Communities.Load(labels.AsSpan(0, count), parents[index].Count);
        }
    }

    private sealed class Donor
    {
        public readonly Groups Communities = new();
        public int[] Labels = [];
    }
}
