using System.Runtime.InteropServices;
using ModCsa.Graphs;
using ModCsa.Nesting;

namespace ModCsa.Plans;

/// <summary>A recipe for more than one plain search of its graph. It runs whole on one thread, whatever its size.</summary>
internal interface ICompoundRecipe
{
    /// <summary>The plan that issued it knows what the result's labels mean.</summary>
    PlannedResult Run(SearchOptions options, CancellationToken cancellation);
}

/// <summary>The stored form of every nested plan's recipe: its kind, an amount of work, and a list of numbers.</summary>
internal static class NestedRecipeBytes
{
    public static byte[] Of(byte code, long work, int[] numbers) =>
        [code, .. BitConverter.GetBytes(work), .. MemoryMarshal.AsBytes(numbers.AsSpan())];

    public static long WorkIn(ReadOnlySpan<byte> bytes) => BitConverter.ToInt64(bytes[1..]);

    public static int[] NumbersIn(ReadOnlySpan<byte> bytes) =>
        MemoryMarshal.Cast<byte, int>(bytes[(1 + sizeof(long))..]).ToArray();
}

/// <summary>A community of the stored graph, as a graph of its own.</summary>
/// <param name="Source">The whole graph.</param>
/// <param name="Members">Ascending.</param>
internal record CommunityGraph(Graph Source, int[] Members) : GraphRecipe(Source)
{
    public const byte Code = 3;

    public sealed override long Edges { get; } = Source.EdgesAt(Members);

    public sealed override Graph Build() => Source.Subgraph(Members);

    public override byte[] Write() => NestedRecipeBytes.Of(Code, work: 0, Members);
}

/// <summary>
/// A community with all the searches that divide it. The result's labels are <see cref="Division.Levels"/>, one after
/// another.
/// </summary>
internal sealed record Branch(Graph Source, int[] Members, long Work, int LeafSize, PreviousTree Previous)
    : CommunityGraph(Source, Members), ICompoundRecipe
{
    public new const byte Code = 4;

    public static Branch Read(Graph source, long work, int[] numbers)
    {
        // The members and each level of the previous tree are lists of the same length.
        var (leafSize, size) = (numbers[0], numbers[1]);
        int[][] lists = [.. numbers[2..].Chunk(size)];
        return new Branch(source, lists[0], work, leafSize, new PreviousTree(lists[1..]));
    }

    public override byte[] Write() =>
        NestedRecipeBytes.Of(Code, Work, [LeafSize, Members.Length, .. Members, .. Previous.Levels.SelectMany(level => level)]);

    public PlannedResult Run(SearchOptions options, CancellationToken cancellation)
    {
        var division = new Division(options with { LeafSize = LeafSize }, cancellation);
        var levels = division.Levels(Build(), Previous, Work);
        var labels = new int[levels.Count * Members.Length];
        for (var depth = 0; depth < levels.Count; depth++)
        {
            levels[depth].CopyTo(labels, depth * Members.Length);
        }

        return new PlannedResult { Labels = labels, Trials = division.Trials, StopReason = StopReason.Converged };
    }
}
