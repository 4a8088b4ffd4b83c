namespace ModCsa.Actors.Remote;

/// <summary>The graphs that a worker process used last, by content hash. It outlives sessions, so a rejoining worker needs no new copy.</summary>
internal sealed class GraphCache
{
    private const int MostGraphs = 8;
    private const long MostEdges = 20_000_000;

    private readonly List<(string Hash, Graph Graph)> byLastUse = [];

    public Graph? Find(string hash)
    {
        lock (byLastUse)
        {
            var graph = byLastUse.Find(entry => entry.Hash == hash).Graph;
            if (graph is not null)
            {
                Add(hash, graph);
            }

            return graph;
        }
    }

    public void Add(string hash, Graph graph)
    {
        lock (byLastUse)
        {
            byLastUse.RemoveAll(entry => entry.Hash == hash);
            byLastUse.Add((hash, graph));
            while (byLastUse.Count > MostGraphs || (byLastUse.Count > 1 && byLastUse.Sum(entry => (long)entry.Graph.EdgeCount) > MostEdges))
            {
                byLastUse.RemoveAt(0);
            }
        }
    }
}
