using System.Buffers.Binary;

namespace ModCsa.Plans;

/// <summary>
/// Names a search's graph by a stored graph and what to do with it. Whoever runs the search builds the graph, so that a worker
/// needs the stored one only once, however many graphs are made from it.
/// </summary>
/// <remarks>A new recipe is a record like <see cref="StoredGraph"/>, and a case in <see cref="Read"/>.</remarks>
internal abstract record GraphRecipe(Graph Source)
{
    /// <summary>The edges of the graph that it builds, or an estimate. It only decides where the search runs.</summary>
    public virtual long Edges => Source.EdgeCount;

    /// <summary>Reads what <see cref="Write"/> wrote.</summary>
    /// <exception cref="InvalidDataException">The recipe is of an unknown kind.</exception>
    public static GraphRecipe Read(Graph source, ReadOnlySpan<byte> bytes) => bytes switch
    {
        [] => new StoredGraph(source),
        [RewiredGraph.Code, .. { Length: sizeof(long) } seed] => new RewiredGraph(source, BinaryPrimitives.ReadInt64LittleEndian(seed)),
        [ThinnedGraph.Code, .. { Length: sizeof(long) } seed] => new ThinnedGraph(source, BinaryPrimitives.ReadInt64LittleEndian(seed)),
        [CommunityGraph.Code, ..] => new CommunityGraph(source, NestedRecipeBytes.NumbersIn(bytes)),
        [Branch.Code, ..] => Branch.Read(source, NestedRecipeBytes.WorkIn(bytes), NestedRecipeBytes.NumbersIn(bytes)),
        [ModuleSearch.Code, ..] => ModuleSearch.FromBytes(source, bytes),
        _ => throw new InvalidDataException($"There is no recipe of kind {bytes[0]}."),
    };

    /// <summary>The same graph on every machine.</summary>
    public abstract Graph Build();

    /// <summary>A byte for its kind, then all that it holds beside the source. Journals know a search by these bytes, so they never change.</summary>
    public abstract byte[] Write();
}

/// <summary>The stored graph as it is.</summary>
internal sealed record StoredGraph(Graph Source) : GraphRecipe(Source)
{
    public override Graph Build() => Source;

    public override byte[] Write() => [];
}
