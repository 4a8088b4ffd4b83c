using System.Buffers.Binary;
using ModCsa.Graphs;
using ModCsa.Kernel;

namespace ModCsa.Plans;

/// <summary>A recipe that holds only a seed.</summary>
internal abstract record SeededRecipe(Graph Source, long Seed, byte Kind) : GraphRecipe(Source)
{
    /// <summary>The seed of one in a series. It depends on neither how many there are nor the search's own use of the run's seed.</summary>
    public static long SeedOf(long runSeed, byte kind, int index) => (long)new RandomStream(runSeed, long.MinValue + ((long)kind << 32) + index).Next();

    public sealed override byte[] Write()
    {
        var bytes = new byte[1 + sizeof(long)];
        bytes[0] = Kind;
        BinaryPrimitives.WriteInt64LittleEndian(bytes.AsSpan(1), Seed);
        return bytes;
    }
}

/// <summary>A random graph with the stored one's degrees, as <see cref="Rewiring"/> draws it.</summary>
internal sealed record RewiredGraph(Graph Source, long Seed) : SeededRecipe(Source, Seed, Code)
{
    public const byte Code = 1;

    /// <summary>One of a series of independent graphs.</summary>
    public static RewiredGraph Number(int index, Graph source, long runSeed) => new(source, SeedOf(runSeed, Code, index));

    public override Graph Build() => Rewiring.Of(Source, Seed);
}

/// <summary>The stored graph with a random tenth of its edges left out. Every node stays, even one that is left without an edge.</summary>
internal sealed record ThinnedGraph(Graph Source, long Seed) : SeededRecipe(Source, Seed, Code)
{
    public const byte Code = 2;

    /// <summary>A tenth, rounded, and at least one edge if there is any.</summary>
    public static int LeftOutOf(Graph graph) => Math.Min(graph.EdgeCount, Math.Max(1, (int)((graph.EdgeCount + 5L) / 10)));

    /// <inheritdoc cref="RewiredGraph.Number"/>
    public static ThinnedGraph Number(int index, Graph source, long runSeed) => new(source, SeedOf(runSeed, Code, index));

    public override Graph Build()
    {
        var random = new RandomStream(Seed, stream: 0);
        var edges = new DerivedEdges(Source);
        var toLeaveOut = LeftOutOf(Source);
        foreach (var (edge, source, target) in Source.Edges())
        {
            // With this chance for each edge in turn, every set of that many is as likely as any other.
            if (random.Below(Source.EdgeCount - edge) < toLeaveOut)
            {
                toLeaveOut--;
            }
            else
            {
                edges.Add(source, target, Source.Weight(edge));
            }
        }

        return edges.ToGraph();
    }
}
