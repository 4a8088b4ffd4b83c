namespace ModCsa.Searching;

/// <summary>
/// Finds the member that a trial competes with, and computes as few distances as it can. What it remembers between
/// calls only saves time: the bank's update has the same outcome without it.
/// </summary>
internal sealed class Closest(Distances distances)
{
    // Allows for rounding, which could otherwise break the triangle inequality.
    private const double Slack = 1e-5;

    // The last call's closest member, which is tried first. Consecutive trials come from one seed, and lie near it.
    private int _last;

    /// <summary>
    /// The closest member, or null if none is within <paramref name="dCut"/>. The first wins a tie. If the trial does
    /// not beat the closest member, the result may be another member that it does not beat, since the trial is
    /// discarded either way.
    /// </summary>
    public Member? Within(List<Member> members, Sketch trial, double dCut, Predicate<Member> isBeaten)
    {
        var start = Math.Min(_last, members.Count - 1);
        var (closest, least) = (start, distances.Between(trial, members[start].Sketch));
        foreach (var beaten in (ReadOnlySpan<bool>)[true, false])
        {
            for (var index = 0; index < members.Count && (beaten || least >= dCut || isBeaten(members[closest])); index++)
            {
                // A member more than twice as far from the closest as the trial is cannot be closer to the trial.
                if (index == start || isBeaten(members[index]) != beaten
                    || (least < dCut && distances.IsMetric && Between(members[closest], members[index], members.Count) > 2 * least + Slack))
                {
                    continue;
                }

                var distance = distances.Between(trial, members[index].Sketch);
                if (distance < least || (distance == least && index < closest))
                {
                    (closest, least) = (index, distance);
                }
            }
        }

        _last = closest;
        return least < dCut ? members[closest] : null;
    }

    private double Between(Member first, Member second, int members)
    {
        if (!first.Apart.TryGetValue(second.Partition.Hash, out var distance) && !second.Apart.TryGetValue(first.Partition.Hash, out distance))
        {
            if (first.Apart.Count > 4 * members)
            {
                first.Apart.Clear();
            }

            first.Apart[second.Partition.Hash] = distance = distances.Between(first.Sketch, second.Sketch);
        }

        return distance;
    }
}
