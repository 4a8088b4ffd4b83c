using ModCsa.Kernel;
using ModCsa.Objectives;
using ModCsa.Searching;

namespace ModCsa.Analysis;

/// <summary>
/// For each node, how many other communities would suit it about as well as its own. A quench tends to break
/// such a tie the same way every time, so the bank alone can miss it.
/// </summary>
/// <param name="level">The model's items.</param>
/// <param name="labels">The best partition.</param>
/// <param name="qualityAlone">That of singletons.</param>
/// <param name="slack">The share that a move may give up of the node's part, by its links, of what the partition gains over singletons.</param>
/// <param name="penalty">With it, a move that breaks a limit is no tie.</param>
internal sealed class NearTies(Level level, int[] labels, double qualityAlone, double slack, LimitPenalty? penalty) : IObjectiveUser<int[]>
{
    public static int[] Of(Found result, double slack)
    {
        var (problem, items) = (result.Problem, result.Problem.Model.Items);
        return problem.Model.Use(new NearTies(items, result.Labels, problem.Model.QualityAlone(items), slack, problem.CreatePenalty()), items.Count);
    }

    public int[] With<TObjective>(TObjective objective)
        where TObjective : struct, IObjective
    {
        objective.Load(level, labels);
        var slackPerLink = slack * Math.Abs(objective.Quality(level, labels) - qualityAlone) / Math.Max(1, Enumerable.Range(0, level.Count).Sum(Strength));
        return penalty is null ? Count(objective, slackPerLink) : Count(new Limited<TObjective>(objective, level.Count, penalty), slackPerLink);
    }

    private int[] Count<TObjective>(TObjective objective, double slackPerLink)
        where TObjective : struct, IObjective
    {
        var (links, ties, others) = (new Links(level.Count), new int[level.Count], new Arc[level.Count]);
        objective.Load(level, labels);
        for (var node = 0; node < level.Count; node++)
        {
            if (level.Pinned[node])
            {
                continue;
            }

            var home = labels[node];
            var (homeLink, _, listed) = links.Read(level, node, new PlainLabels(labels), home);
            links.AddUp(listed);
            var linked = links.Write(listed, others, 0);
            objective.Remove(node, home, homeLink);
            var enough = objective.Gain(home, homeLink) - slackPerLink * Strength(node) - objective.Tolerance;

            // Being alone gains 0, and is a tie for a node that has company.
            ties[node] = homeLink != 0 && enough <= 0 ? 1 : 0;
            foreach (var other in others.AsSpan(0, linked))
            {
                ties[node] += objective.Gain(other.Target, other.Weight) >= enough ? 1 : 0;
            }

            objective.Add(node, home, homeLink);
        }

        return ties;
    }

    private long Strength(int node)
    {
        long strength = 0;
        foreach (var arc in level.ArcsOf(node))
        {
            strength += Math.Abs(arc.Weight);
        }

        return strength;
    }
}
