using System.Collections;
using Edge = (int Index, int Source, int Target);

namespace ModCsa.Graphs;

/// <summary>A graph's edges in order. A <c>foreach</c> over them is a plain loop, where an iterator takes two calls for each edge.</summary>
internal readonly struct EdgeSequence(Graph graph) : IEnumerable<Edge>
{
    public Enumerator GetEnumerator() => new(graph.Offsets, graph.Targets);

    IEnumerator<Edge> IEnumerable<Edge>.GetEnumerator() => GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal struct Enumerator(int[] offsets, int[] targets) : IEnumerator<Edge>
    {
        private int _edge = -1;
        private int _source;

        public readonly Edge Current => (_edge, _source, targets[_edge]);

        readonly object IEnumerator.Current => Current;

        public bool MoveNext()
        {
            if (++_edge >= targets.Length)
            {
                return false;
            }

            while (offsets[_source + 1] <= _edge)
            {
                _source++;
            }

            return true;
        }

        public readonly void Reset() => throw new NotSupportedException();

        public readonly void Dispose()
        {
        }
    }
}
