namespace ModCsa.Kernel;

internal sealed partial class Mover<TObjective>
{
    private bool[] _marks = [];

    /// <summary>Visits the nodes that are marked, then those that the moves disturb.</summary>
    public void SettleMarked(bool[] marks)
    {
        if (IsShared)
        {
            LoadSweeper(marks);
            SettleShared();
        }
        else
        {
            for (var node = 0; node < Level.Count; node++)
            {
                if (marks.At(node))
                {
                    Enqueue(node);
                }
            }
        }

        EmptyQueue();
    }

    /// <summary>
    /// Settles the level, starting from the borders around the nodes that have <paramref name="changed"/>: both ends of
    /// each arc that leads from such a node to another community.
    /// </summary>
    public void SettleBorders(bool[] changed)
    {
        Array.Clear(Scratch.Reserve(ref _marks, Level.Count), 0, Level.Count);
        if (team?.Helps(Level) == true)
        {
            MarkBordersShared(changed, team);
        }
        else
        {
            MarkBorders(changed, 0, Level.Count);
        }

        SettleMarked(_marks);
    }

    private void MarkBordersShared(bool[] changed, Team helpers) => helpers.RunStretches(Level.Count, (first, end) => MarkBorders(changed, first, end));

    /// <summary>
    /// Marks the ends of those arcs, for a range of nodes. Threads only ever write true, so their order does not
    /// matter.
    /// </summary>
    private void MarkBorders(bool[] changed, int first, int end)
    {
        var (level, labels, isOnBorder) = (Level, Labels, _marks);
        for (var node = first; node < end; node++)
        {
            if (!changed.At(node))
            {
                continue;
            }

            var (own, foreign, unchanged) = (labels.At(node), 0, 0);
            foreach (var arc in level.ArcsOf(node))
            {
                var leaves = Unchecked.Bit(labels.At(arc.Target) != own);
                (foreign, unchanged) = (foreign | leaves, unchanged | (leaves & Unchecked.Bit(!changed.At(arc.Target))));
            }

            if (foreign != 0)
            {
                isOnBorder.At(node) = true;
            }

            // A neighbour that has changed too is marked in its own turn.
            if (unchanged == 0)
            {
                continue;
            }

            foreach (var arc in level.ArcsOf(node))
            {
                if (labels.At(arc.Target) != own)
                {
                    isOnBorder.At(arc.Target) = true;
                }
            }
        }
    }
}
