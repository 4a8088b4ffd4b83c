using System.Numerics;
using System.Runtime.CompilerServices;
using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Drafts;

/// <summary>
/// Looks at a weighted table that declares no direction for pairs that it lists both ways round with different weights.
/// Adding those up would lose what the table tells apart.
/// </summary>
internal sealed class ReversedPairs
{
    private const int SampleSize = 1 << 16;

    // Fewer rows than this are stray repeats in an undirected list.
    private const double StrayShare = 0.02;

    private readonly List<(int From, int To, double Weight)> _rows = [];

    /// <summary>Copies the rows, before assembling the graph uses them up. Of a long table it takes a sample of the pairs.</summary>
    public ReversedPairs(EdgeBuffer edges)
    {
        var mask = (int)BitOperations.RoundUpToPowerOf2((ulong)(edges.Count / SampleSize) + 1) - 1;
        foreach (var block in edges.Blocks)
        {
            Sample(block, mask);
        }
    }

    /// <summary>Asks if each row has a pair of its own, as in a table of flows. Where rows recur, they are events that add up anyway.</summary>
    public void Check(GraphDraft draft, GraphAssembly assembly)
    {
        Dictionary<long, double> totals = [];
        var rowsRecur = false;
        foreach (var (from, to, weight) in _rows)
        {
            rowsRecur |= totals.TryGetValue(Key(from, to), out var total);
            totals[Key(from, to)] = total + weight;
        }

        var unequal = _rows.FindAll(row => totals.TryGetValue(Key(row.To, row.From), out var back)
            && Math.Abs(totals[Key(row.From, row.To)] - back) > Numbers.RelativeError * Math.Abs(back)
            && Math.Min(assembly.Rank[row.From], assembly.Rank[row.To]) >= 0);
        if (unequal is not [var (source, target, _), ..])
        {
            return;
        }

        var example = $"{Name(source)} to {Name(target)} weighs {Labelling.Text(totals[Key(source, target)])}, "
            + $"and the reverse {Labelling.Text(totals[Key(target, source)])}";
        if (!rowsRecur && unequal.Count >= StrayShare * _rows.Count && draft.Options.SumDuplicates is null)
        {
            throw Question.Ask(
                new InputException($"{Printable.Of(draft.Source.Name)}: the edges may have a direction: {example}."),
                new Reading("arcs, each with its own weight", ("directed", "true")),
                new Reading("edges that weigh the sum of both directions", ("undirected", "true")));
        }

        draft.Source.Notes.Add($"Rows in both directions make one edge, though {example}. {Mention.Of("directed")} keeps them apart.");

        string Name(int id) => Printable.Quote(assembly.Graph.NameOf(assembly.Rank[id]));
    }

    private static long Key(int from, int to) => (from * 0x2545F4914F6CDD1D) + to;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sample(EdgeBuffer.Block block, int mask)
    {
        var (sources, targets) = (block.Sources, block.Targets);
        for (var edge = 0; edge < block.Count; edge++)
        {
            // The sum of the ends is the same both ways round, so a pair is in the sample with all of its rows.
            if (((sources[edge] + ~targets[edge]) & mask) == 0)
            {
                _rows.Add((sources[edge], ~targets[edge], block.Weights?[edge] ?? 1));
            }
        }
    }
}
