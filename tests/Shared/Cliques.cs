namespace ModCsa.Tests;

/// <summary>Graphs of cliques, as edges such as "c0n1 c0n2": node 1 and node 2 of clique 0.</summary>
internal static class Cliques
{
    public static IEnumerable<string> Apart(int cliques, int size) =>
        from clique in Enumerable.Range(0, cliques)
        from second in Enumerable.Range(0, size)
        from first in Enumerable.Range(0, second)
        select $"c{clique}n{first} c{clique}n{second}";

    /// <summary>One edge joins each clique to the next.</summary>
    public static IEnumerable<string> Ring(int cliques, int size) =>
        Apart(cliques, size).Concat(Enumerable.Range(0, cliques).Select(clique => $"c{clique}n0 c{(clique + 1) % cliques}n1"));

    /// <summary>Two cliques, and a node "middle" with the same number of edges to each.</summary>
    public static IEnumerable<string> WithMiddle(int size, int edges = 1) =>
        Apart(2, size).Concat(Enumerable.Range(0, 2 * edges).Select(edge => $"middle c{edge % 2}n{edge / 2}"));
}
