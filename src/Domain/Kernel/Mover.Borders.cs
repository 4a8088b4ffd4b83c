namespace ModCsa.Kernel;

internal sealed partial class Mover<TObjective>
{
    /// <summary>Queues both ends of each arc that leaves the community of a node that has <paramref name="changed"/>.</summary>
    public void EnqueueBorders(bool[] changed)
    {
        var isOnBorder = Scratch.Reserve(ref _disturbed, Level.Count);
        Array.Clear(isOnBorder, 0, Level.Count);
        if (team?.Helps(Level) == true)
        {
            MarkBordersShared(changed);
        }
        else
        {
            MarkBorders(changed, 0, Level.Count);
        }

        for (var node = 0; node < Level.Count; node++)
        {
            if (isOnBorder.At(node))
            {
                Enqueue(node);
            }
        }
    }

    private void MarkBordersShared(bool[] changed) => team!.RunStretches(Level.Count, (first, end) => MarkBorders(changed, first, end));

    /// <summary>Threads only ever write true, so their order does not matter.</summary>
    private void MarkBorders(bool[] changed, int first, int end)
    {
        var (level, labels, isOnBorder) = (Level, Labels, _disturbed);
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

            // Ends that have changed too mark themselves.
            foreach (var arc in unchanged == 0 ? [] : level.ArcsOf(node))
            {
                if (labels.At(arc.Target) != own)
                {
                    isOnBorder.At(arc.Target) = true;
                }
            }

            if (foreign != 0)
            {
                isOnBorder.At(node) = true;
            }
        }
    }
}
