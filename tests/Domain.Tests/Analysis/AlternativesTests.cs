using ModCsa.Analysis;
using ModCsa.Domain.Tests.Objectives;

namespace ModCsa.Domain.Tests.Analysis;

public sealed class AlternativesTests
{
    [Theory]
    [MemberData(nameof(Case.Objectives), MemberType = typeof(Case))]
    public void They_are_the_best_that_keep_their_distance_from_all_before(Objective objective)
    {
        // Left to itself, the planted objective finds nothing but one community in these random graphs.
        int? count = objective == Objective.Planted ? 2 : null;
        var seen = 0;
        Case.ForMany(objective, 10, 50, (sample, _) =>
        {
            var result = Searches.Run(sample.Graph, sample.Options with { MaxTrials = 30, Communities = count });
            var alternatives = AlternativeSelection.Of(result.Found, 3, replicates: []);
            Assert.InRange(alternatives.Count, 0, 3);
            List<int[]> taken = [result.Labels];
            foreach (var alternative in alternatives)
            {
                var eligible = result.Bank.Select(result.Problem.Reduction.Expand).Where(labels => taken.TrueForAll(other => Variation(labels, other) >= 0.25)).ToList();
                Assert.Contains(alternative.Labels, eligible);
                Assert.Equal(eligible.Max(sample.Merit), sample.Merit(alternative.Labels), sample.Precision);
                Assert.Equal(sample.Score(alternative.Labels), alternative.Score);
                Assert.Equal(Variation(alternative.Labels, result.Labels), alternative.Distance, 1e-6);
                taken.Add(alternative.Labels);
                seen++;
            }
        });
        Assert.NotEqual(0, seen);
    }

    private static double Variation(int[] first, int[] second) => 2 * Entropy(first.Zip(second).ToArray()) - Entropy(first) - Entropy(second);

    private static double Entropy<T>(T[] labels)
        where T : notnull => -labels.CountBy(label => label).Select(group => (double)group.Value / labels.Length).Sum(share => share * Math.Log(share));
}
