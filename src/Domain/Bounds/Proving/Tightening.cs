using ModCsa.Kernel;

namespace ModCsa.Bounds;

/// <summary>Lowers one branch's bound in rounds: add violated stars, drop idle ones, improve the multipliers.</summary>
internal sealed class Tightening
{
    private const int MaxSweeps = 150;
    private const int RoundsPerRounding = 4;
    private const int Patience = 60;

    // In entries. A thread with less to do would cost more than it gains.
    private const int LeastPart = 40_000;

    private readonly PairModel _model;
    private readonly Branch _start;
    private readonly Team _team;
    private readonly Deadline _deadline;
    private readonly Relaxation _relaxation;
    private readonly Separation _separation;
    private readonly RandomStream _random;
    private readonly List<double> _bounds = [];
    private (Stars Stars, double[] Multipliers)? _best;
    private int? _closedAt;

    public Tightening(PairModel model, Branch start, int threads, Deadline deadline)
    {
        (_model, _start, _deadline) = (model, start, deadline);
        _team = new Team { Threads = threads };
        (Labels, Bound) = (start.Labels, start.Bound);
        Gain = model.Complete(Labels);
        _random = new RandomStream(start.Rounds, -1);
        _separation = new Separation(model, _team, start.Rounds);
        _relaxation = new Relaxation(model, Labels);
        start.Restore(_relaxation);
        _relaxation.Renew([CertificateWriter.ReadLeaf(model, start.Leaf)], withMultipliers: true, Labels, _random, deadline);
    }

    private int MaxEntries => Math.Min(_start.MaxEntries, ProofMemory.EntriesIn(ProofMemory.Default));

    /// <summary>The best partition known.</summary>
    public int[] Labels { get; private set; }

    public double Gain { get; private set; }

    public double Bound { get; private set; }

    public int Rounds => _bounds.Count;

    /// <summary>The size of the relaxation.</summary>
    public int Entries => _relaxation.Entries.Length;

    public bool IsClosed => Bound - Gain <= _model.Tolerance;

    /// <summary>A closed gap gets some more rounds where those may show that no partition at all is better.</summary>
    public bool IsFinished => IsClosed && (Bound - Gain < 0.9 * _model.Step || _model.Step < 1e-3 * _model.Tolerance || Rounds > 20 + 1.5 * _closedAt);

    /// <summary>The second half of the rounds left much of the gap, so it is not about to close.</summary>
    public bool IsSlow => !IsClosed && Rounds > Patience && Progress(Rounds / 2) < 0.6;

    /// <summary>A few splits close a narrow gap sooner than further rounds do. A wide one gains more from rounds, until doubling them takes off under a fifth.</summary>
    public bool IsStalled => !IsClosed && (Bound - Gain < 0.01 * _model.Ceiling && Entries < 100_000
        ? Rounds > 12 && _start.Rounds + Rounds > Patience && Progress(6) < 0.1
        : Rounds > Patience && Progress(Rounds / 2) < 0.2 * Rounds / (_start.Rounds + Rounds));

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
        if (Rounds > 0 || _start.Rounds == 0)
        {
            // A signed graph has many pairs that score a little without an edge, which would crowd the edges out of every round.
            var support = new Support(_model.NodeCount, _relaxation.Pairs, positiveAbove: _model.Listed.Length > 0 && Rounds % 4 < 3 ? 0.1 : 0);
            if (Rounds % RoundsPerRounding == RoundsPerRounding - 1 && support.Round(_random) is var labels && _model.Complete(labels) is var gain && gain > Gain)
            {
                (Labels, Gain) = (labels, gain);
            }

            var found = _separation.Find(support, _relaxation.Stars, Math.Max(0, MaxEntries - Entries) / 6, _deadline);
            if (!_deadline.HasPassed)
            {
                _relaxation.Renew(found, withMultipliers: false, Labels, _random, _deadline);
            }
        }

        if (_deadline.HasPassed)
        {
            return false;
        }

        var (bound, multipliers) = new DualAscent(_model, _relaxation, _team).Run(Math.Min(MaxSweeps, 10 + (Rounds + Math.Min(_start.Rounds, 20)) / 2), _deadline);
        if (bound < Bound && double.IsFinite(bound))
        {
            (Bound, _best) = (bound, (_relaxation.Stars, multipliers));
        }

        _bounds.Add(Bound);
        _closedAt ??= IsClosed ? Rounds : null;
        return true;
    }

    /// <summary>The branch with its best bound so far.</summary>
    public Branch Result() => _start with
    {
        Labels = Labels,
        Bound = Bound,
        Leaf = _best is var (stars, multipliers) ? CertificateWriter.Leaf(_model, stars, multipliers) : _start.Leaf,
        Rounds = _start.Rounds + Rounds,
        Solution = [],
    };

    /// <summary>The same, with what it takes to go on.</summary>
    public Branch Handover() => IsClosed ? Result() : Result() with { Solution = Branch.SolutionOf(_relaxation), Split = MostOpenPair(), IsStalled = IsStalled };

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
