using ModCsa.Kernel;

namespace ModCsa.Bounds;

/// <summary>Lowers one branch's bound in rounds: add violated stars, drop idle ones, improve the multipliers.</summary>
internal sealed class Tightening
{
    private const int MaxSweeps = 150;
    private const int RoundsPerRounding = 4;
    private const int Patience = 60;
    private const int MostBoundsKept = 1000;

    // In entries. A thread with less to do would cost more than it gains.
    private const int LeastPart = 40_000;

    private readonly PairModel _model;
    private readonly Branch _start;
    private readonly Team _team;
    private readonly Deadline _deadline;
    private readonly Relaxation _relaxation;
    private readonly Separation _separation;
    private readonly RandomStream _random;
    private readonly List<double> _bounds;
    private (Stars Stars, double[] Multipliers)? _best;
    private Support? _support;

    public Tightening(PairModel model, Branch start, int threads, Deadline deadline)
    {
        (_model, _start, _deadline) = (model, start, deadline);
        _team = new Team { Threads = threads };
        (Labels, Bound) = (start.Labels, start.Bound);
        Gain = model.Complete(Labels);
        _random = new RandomStream(start.Rounds, -1);
        _separation = new Separation(model, _team, start.Rounds, start.LeastEfficacy);
        _bounds = [.. start.Bounds];
        _relaxation = new Relaxation(model, Labels);
        start.Restore(_relaxation);
        _relaxation.Renew([CertificateWriter.ReadLeaf(model, start.Leaf)], withMultipliers: true, Labels, _random, deadline);
    }

    private int MaxEntries => Math.Min(_start.MaxEntries, ProofMemory.RootEntries(ProofMemory.Default));

    /// <summary>The best partition known.</summary>
    public int[] Labels { get; private set; }

    public double Gain { get; private set; }

    public double Bound { get; private set; }

    /// <summary>Those of this tightening alone.</summary>
    public int Rounds { get; private set; }

    /// <summary>The size of the relaxation.</summary>
    public int Entries => _relaxation.Entries.Length;

    public bool IsClosed => Bound - Gain <= _model.Tolerance;

    /// <summary>A closed gap gets some more rounds where those may show that no partition at all is better.</summary>
    public bool IsFinished => IsClosed && (Bound - Gain <= _model.ExactGap || Age > 20 + 1.5 * _bounds.Count(bound => bound - Gain > _model.Tolerance));

    /// <summary>The second half of the rounds left much of the gap, so it is not about to close.</summary>
    public bool IsSlow => !IsClosed && Age > Patience && Progress(Age / 2) < 0.6;

    /// <summary>A few splits close a narrow gap sooner than further rounds do. A wide one gains more from rounds, until doubling them takes off under a fifth.</summary>
    public bool IsStalled => !IsClosed && (IsNarrow
        ? Age > 12 && AllRounds > Patience && Progress(6) < 0.1
        : Age > Patience && Progress(Age / 2) < 0.2 * Age / AllRounds);

    /// <summary>Whether a few splits may close the gap. The larger the relaxation, the more each of them costs.</summary>
    public bool IsNarrow => Bound - Gain < (Entries < 100_000 ? 0.01 : 0.0005) * _model.Ceiling;

    /// <summary>The rounds since the branch's last decision, as far as their bounds are kept.</summary>
    private int Age => _bounds.Count;

    private int AllRounds => _start.Rounds + Rounds;

    /// <summary>How many of the threads a step of this size can use.</summary>
    public static int PartsFor(long work, int threads) => (int)Math.Clamp(work / LeastPart, 1, threads);

    /// <summary>Returns false if the deadline has passed.</summary>
    public bool Round()
    {
        if (_deadline.HasPassed)
        {
            return false;
        }

        // A new decision first has to spread through the stars that are there.
        if (Age > 0 || _start.Rounds == 0)
        {
            // A signed graph has many pairs that score a little without an edge, which would crowd the edges out of every round.
            var positiveAbove = _model.Listed.Length > 0 && AllRounds % 4 < 3 ? 0.1 : 0;
            var support = _support = new Support(_model, _relaxation.Pairs, positiveAbove, _support);
            if (AllRounds % RoundsPerRounding == RoundsPerRounding - 1 && support.Round(_random) is var labels && _model.Complete(labels) is var gain && gain > Gain)
            {
                (Labels, Gain) = (labels, gain);
            }

            var found = _separation.Find(support, _relaxation.Stars, Math.Max(0, MaxEntries - Entries), _deadline);
            if (!_deadline.HasPassed)
            {
                _relaxation.Renew([found], withMultipliers: false, Labels, _random, _deadline);
            }
        }

        if (_deadline.HasPassed)
        {
            return false;
        }

        var sweeps = Math.Min(MaxSweeps, 10 + (Age + Math.Min(AllRounds - Age, 20)) / 2);
        var (bound, multipliers) = new DualAscent(_model, _relaxation, _team).Run(sweeps, _deadline);
        if (bound < Bound && double.IsFinite(bound))
        {
            (Bound, _best) = (bound, (_relaxation.Stars, multipliers));
        }

        _bounds.Add(Bound);
        _bounds.RemoveRange(0, Math.Max(0, Age - MostBoundsKept));
        Rounds++;
        return true;
    }

    /// <summary>The branch with its best bound so far.</summary>
    public Branch Result() => _start with
    {
        Labels = Labels,
        Bound = Bound,
        Leaf = _best is var (stars, multipliers) ? CertificateWriter.Leaf(_model, stars, multipliers) : _start.Leaf,
        Rounds = AllRounds,
        IsFinished = IsFinished,
        IsStalled = false,
        Split = null,
        Bounds = [],
        Solution = [],
    };

    /// <summary>The same, with what it takes to go on.</summary>
    public Branch Handover() => IsFinished ? Result() : Result() with
    {
        Solution = Branch.SolutionOf(_relaxation),
        Split = IsClosed ? null : MostOpenPair(),
        IsStalled = IsStalled,
        Bounds = [.. _bounds],
        LeastEfficacy = _separation.LeastEfficacy,
    };

    /// <summary>The share of the gap that the last rounds closed.</summary>
    private double Progress(int rounds) => 1 - (Bound - Gain) / (_bounds[^(rounds + 1)] - Gain);

    /// <summary>The pair that is least decided and whose nodes carry most, since deciding it moves the bound most either way.</summary>
    private (int U, int V)? MostOpenPair()
    {
        var weights = new double[_model.NodeCount];
        foreach (ref var pair in _relaxation.Pairs)
        {
            var open = pair.Weight * (0.3 + pair.Together * (1 - pair.Together));
            weights[pair.U] += open;
            weights[pair.V] += open;
        }

        (double Merit, (int, int)? Pair) best = (0, null);
        foreach (ref var pair in _relaxation.Pairs)
        {
            var merit = (Math.Min(pair.Together, 1 - pair.Together) - 0.01) * Math.Sqrt(pair.Weight * weights[pair.U] * weights[pair.V]);
            best = merit > best.Merit ? (merit, (pair.U, pair.V)) : best;
        }

        return best.Pair;
    }
}
