using static ModCsa.ChangeStatus;

namespace ModCsa.Domain.Tests.Analysis;

public class ChangesTests
{
    [Theory]
    [InlineData("abc de", "de abc", "0 Unchanged 3, 1 Unchanged 2")]
    [InlineData("abcde fg", "de fg abc", "0 Split 3, 1 Unchanged 2, 2 Split 2")]
    [InlineData("ab cde fg", "fg abcde", "0 Merged 0, 1 Merged 5, 2 Unchanged 2")]
    [InlineData("abc def", "ab cdef", "0 Changed 2, 1 Changed 4")]
    [InlineData("abc de", "xy abc", "0 Unchanged 3, 1 Gone 0, 2 New 2")]
    [InlineData("abc de", "abx de", "0 Changed 3, 1 Unchanged 2")]
    [InlineData("abc def gh", "abcg defh", "0 Changed 4, 1 Changed 4, 2 Gone 0")]
    [InlineData("abcdefghi jk", "abcde fghij", "0 Split 5, 1 Gone 0, 2 Split 5")]
    public void Each_community_gets_its_number_and_status(string earlier, string later, string expected)
    {
        var changes = Communities.ChangesBetween(Groups(earlier), Groups(later));
        Assert.Equal(expected, string.Join(", ", changes.Communities.Select(change => $"{change.Community} {change.Status} {change.Size}")));
    }

    [Fact]
    public void The_counts_balance_and_only_an_identical_community_is_unchanged()
    {
        var random = new Random(1);
        for (var round = 0; round < 300; round++)
        {
            var earlier = Enumerable.Range(0, 30).Where(_ => random.Next(12) > 0).ToDictionary(node => $"{node}", _ => 1000 * random.Next(10));
            var later = Enumerable.Range(0, 30).Where(_ => random.Next(12) > 0).ToDictionary(
                node => $"{node}", node => earlier.TryGetValue($"{node}", out var old) && random.Next(6) > 0 ? old / 1000 : random.Next(12));

            var changes = Communities.ChangesBetween(earlier, later);

            Assert.Equal((later.Keys.Except(earlier.Keys).Count(), earlier.Keys.Except(later.Keys).Count()), (changes.Arrived, changes.Departed));
            Assert.Equal(later.CountBy(node => node.Value).Select(size => size.Value).Order(), changes.Communities.Select(c => c.Size).Where(size => size > 0).Order());
            var laterGroups = later.GroupBy(node => node.Value, node => node.Key).Select(group => group.ToHashSet()).ToList();
            foreach (var change in changes.Communities)
            {
                var members = earlier.Where(node => node.Value == change.Community).Select(node => node.Key).ToList();
                Assert.Equal(members.Count, change.PreviousSize);
                Assert.Equal(change.Size, members.Count + change.Arrived - change.Departed + change.From.Values.Sum() - change.To.Values.Sum());
                Assert.Equal(laterGroups.Exists(group => group.SetEquals(members)), change.Status == Unchanged);
            }
        }
    }

    [Fact]
    public void A_search_keeps_the_numbers_and_takes_new_ones_from_where_it_is_told()
    {
        var builder = new GraphBuilder();
        foreach (var edge in Cliques.Ring(3, 4))
        {
            builder.AddEdge(edge.Split(' ')[0], edge.Split(' ')[1]);
        }

        var graph = builder.Build();
        var previous = graph.Nodes.Where(node => node[1] != '2').ToDictionary(node => node, node => node[1] == '0' ? 70 : 5);
        previous["left"] = 80;

        var result = Communities.Find(graph, new SearchOptions { Previous = previous, NextNumber = 100, MaxTrials = 5 });

        Assert.Equal([70, 5, 100], Enumerable.Range(0, 3).Select(clique => result.Membership[$"c{clique}n2"]));
        Assert.Equal(graph.Nodes.Select(node => result.Membership[node]), result.GetLabels());
        Assert.Equal([(5, Unchanged), (70, Unchanged), (80, Gone), (100, New)], result.Changes!.Communities.Select(change => (change.Community, change.Status)));
        Assert.Equal((0, 4, 1, 101), (result.Changes.Moved, result.Changes.Arrived, result.Changes.Departed, result.Changes.NextNumber));
        Assert.Null(Communities.Find(graph, new SearchOptions { MaxTrials = 1 }).Changes);
        var strangers = new SearchOptions { Previous = new Dictionary<string, int> { ["x"] = 0 } };
        Assert.Contains("another network", Assert.Throws<InputException>(() => Communities.Find(graph, strangers)).Message);
    }

    /// <summary>Each word is a community, and each letter a node.</summary>
    private static Dictionary<string, int> Groups(string words) =>
        words.Split(' ').SelectMany((word, number) => word.Select(letter => ($"{letter}", number))).ToDictionary();
}
