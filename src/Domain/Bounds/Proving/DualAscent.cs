using System.Runtime.CompilerServices;
using ModCsa.Kernel;

namespace ModCsa.Bounds;

/// <summary>
/// Improves a relaxation's multipliers by the proximal point method, with one sweep of coordinate ascent (Hildreth's method) to each step.
/// A pair's x is its anchor plus step · (score − load), cut to 0..1. Each star in turn moves its multiplier so as to make its inequality tight,
/// and then every anchor moves to its x. Threads sweep their stretches of rows without locks: a lost update only slows the ascent,
/// since the bound is worked out afresh from the multipliers.
/// </summary>
internal sealed class DualAscent(PairModel model, Relaxation relaxation, Team team)
{
    private const double StepSize = 0.3;

    // The first sweeps of a round only settle the new stars, and would spoil the mean.
    private const double SettlingShare = 0.3;

    private readonly Row[] _rows = relaxation.Rows;
    private readonly int[] _entries = relaxation.Entries;
    private readonly (double X, double Step)[] _cells = new (double, double)[relaxation.Pairs.Length];
    private readonly double[] _anchors = new double[relaxation.Pairs.Length];
    private readonly double[] _residuals = new double[relaxation.Pairs.Length];
    private readonly double[] _means = new double[relaxation.Rows.Length];

    /// <summary>Returns the lower of the bounds from the last multipliers and from their mean, and those multipliers.</summary>
    public (double Bound, double[] Multipliers) Run(int sweeps, Deadline deadline)
    {
        BoundOf(relaxation.Stars.Values);
        Precondition();
        var (parts, summed) = (Tightening.PartsFor(_entries.Length, team.Count), 0);
        for (var sweep = 1; sweep <= sweeps && !deadline.HasPassed; sweep++)
        {
            var weight = sweep > SettlingShare * sweeps ? 1 : 0;
            summed += weight;
            team.RunStretches(_rows.Length, parts, (first, end) => Sweep(first, end, weight));
            team.RunStretches(_cells.Length, parts, MoveAnchors);
        }

        var pairs = relaxation.Pairs;
        for (var pair = 0; pair < pairs.Length; pair++)
        {
            pairs[pair].Together = _anchors[pair];
        }

        var last = Array.ConvertAll(_rows, row => row.Multiplier);
        for (var row = 0; row < _rows.Length; row++)
        {
            relaxation.Stars.Values[row] = _means[row] /= Math.Max(1, summed);
        }

        var (ofLast, ofMeans) = (BoundOf(last), BoundOf(_means));
        return ofLast <= ofMeans ? (ofLast, last) : (ofMeans, _means);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Cut(double x) => double.MinNative(double.MaxNative(x, 0), 1);

    /// <summary>It leaves each pair's score less its load in the residuals.</summary>
    private double BoundOf(ReadOnlySpan<double> multipliers)
    {
        var pairs = relaxation.Pairs;
        var change = 0.0;
        Array.Clear(_residuals);
        for (var index = 0; index < _rows.Length; index++)
        {
            var (row, multiplier) = (_rows[index], multipliers[index]);
            change += multiplier * row.Centres;
            for (var at = 0; at < row.Count; at++)
            {
                _residuals[_entries[row.Start + at]] -= at < row.Plus ? multiplier : -multiplier;
            }
        }

        for (var index = 0; index < pairs.Length; index++)
        {
            ref var pair = ref pairs[index];
            var residual = _residuals[index] += pair.Score;
            change += (pair.IsDecided ? pair.Together * residual : Math.Max(0, residual)) - pair.Untouched;
        }

        return model.Ceiling + change;
    }

    /// <summary>Scores and loads span orders of magnitude, so a pair's step falls with its weight.</summary>
    private void Precondition()
    {
        var pairs = relaxation.Pairs;
        foreach (ref var row in _rows.AsSpan())
        {
            foreach (var entry in _entries.AsSpan(row.Start, row.Count))
            {
                _anchors[entry] += row.Multiplier / 2;
            }
        }

        var logarithms = 0.0;
        for (var index = 0; index < pairs.Length; index++)
        {
            pairs[index].Weight = (float)Math.Min(1e30, Math.Abs(pairs[index].Score) + _anchors[index] + model.LeastWeight);
            logarithms += MathF.Log(Math.Min(1e3f, pairs[index].Weight));
        }

        var typical = Math.Exp(logarithms / pairs.Length);
        for (var index = 0; index < pairs.Length; index++)
        {
            var root = Math.Sqrt(pairs[index].Weight / typical + 0.1);
            var step = pairs[index].IsDecided ? 0 : StepSize / (typical * root * Math.Sqrt(root));
            _anchors[index] = pairs[index].Together;
            _cells[index] = (_anchors[index] + step * _residuals[index], step);
        }

        foreach (ref var row in _rows.AsSpan())
        {
            var steps = 1e-3;
            foreach (var entry in _entries.AsSpan(row.Start, row.Count))
            {
                steps += _cells[entry].Step;
            }

            row.Step = 1 / steps;
        }
    }

    /// <summary>Unchecked access is safe since <see cref="Relaxation"/> makes every entry the index of a pair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(int first, int end, double weight)
    {
        var (cells, entries) = (_cells, _entries);
        for (var index = first; index < end; index++)
        {
            ref var row = ref _rows[index];
            int start = row.Start, middle = start + row.Plus, stop = start + row.Count;
            double plus = -row.Centres, minus = 0;
            for (var at = start; at < middle; at++)
            {
                plus += Cut(cells.At(entries.At(at)).X);
            }

            for (var at = middle; at < stop; at++)
            {
                minus += Cut(cells.At(entries.At(at)).X);
            }

            var change = double.MaxNative(-row.Multiplier, (plus - minus) * row.Step);
            _means[index] += weight * (row.Multiplier += change);
            for (var at = start; at < middle; at++)
            {
                ref var cell = ref cells.At(entries.At(at));
                cell.X -= change * cell.Step;
            }

            for (var at = middle; at < stop; at++)
            {
                ref var cell = ref cells.At(entries.At(at));
                cell.X += change * cell.Step;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveAnchors(int first, int end)
    {
        for (var pair = first; pair < end; pair++)
        {
            var x = Cut(_cells[pair].X);
            _cells[pair].X += x - _anchors[pair];
            _anchors[pair] = x;
        }
    }
}
