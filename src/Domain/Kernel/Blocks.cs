namespace ModCsa.Kernel;

/// <summary>A level's nodes, cut into blocks of consecutive nodes that take about equal work. The cut depends on the level alone.</summary>
internal sealed class Blocks
{
    /// <summary>No block has more nodes. It is a power of two.</summary>
    public const int MostNodes = 512;

    private int[] _firsts = [];

    public int Count { get; private set; }

    public (int First, int End) this[int block] => (_firsts[block], _firsts[block + 1]);

    public void Cut(Level level)
    {
        var work = level.Thresholds.BlockWork;
        var firsts = Scratch.Reserve(ref _firsts, (int)(level.Sweep / work) + level.Count / MostNodes + 2);
        var first = 0;
        for (Count = 0; first < level.Count; Count++)
        {
            firsts[Count] = first;
            var (low, high) = (first + 1, Math.Min(level.Count, first + MostNodes));
            while (low < high)
            {
                var middle = (low + high) / 2;
                var workUpToMiddle = level.Offsets[middle] - level.Offsets[first] + (long)Heuristics.NodeCost * (middle - first);
                (low, high) = workUpToMiddle < work ? (middle + 1, high) : (low, middle);
            }

            first = low;
        }

        firsts[Count] = level.Count;
    }
}
