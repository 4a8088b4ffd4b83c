using ModCsa.Kernel;
using ModCsa.Searching;

namespace ModCsa.Domain.Tests.Kernel;

public sealed class KernelTests
{
    [Fact]
    public void A_warm_worker_allocates_nothing_that_grows_with_the_graph_but_its_result()
    {
        var problem = Problem.Create(Planted.Graph(3000), new SearchOptions());
        var runner = problem.CreateRunner();
        var parents = Enumerable.Range(0, 3).Select(number => runner.Run(Trial.Random(number, problem), default).Partition!).ToArray();
        foreach (var kind in new[] { TrialKind.CoreCrossover, TrialKind.Crossover, TrialKind.Mutation, TrialKind.Founder })
        {
            var trial = new Trial(5, kind, kind == TrialKind.Founder ? [] : parents) { Floor = double.MaxValue };
            runner.Run(trial, default);
            var before = GC.GetAllocatedBytesForCurrentThread();
            runner.Run(trial, default);

            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 512);
        }
    }

    // A debug build checks every index that the look-ahead uses.
    [Theory]
    [InlineData(Objective.Modularity)]
    [InlineData(Objective.Map)]
    public void A_level_that_outgrows_the_cache_is_quenched_and_scored_like_any_other(Objective objective)
    {
        var problem = Problem.Create(Planted.Graph(36_000), new SearchOptions { Objective = objective });
        var partition = problem.CreateRunner().Run(Trial.Random(0, problem), default).Partition!;

        Assert.True(Lookahead.Pays(problem.Level));
        Assert.InRange(partition.Count, 2, problem.Size / 4);
        Assert.Equal(problem.Options.Criterion.Score(problem.Graph, problem.Reduction.Expand(partition))!.Value, problem.Score(partition.Quality), 1e-5);
    }

    [Fact]
    public void Portable_logarithms_and_exponentials_agree_with_the_platform()
    {
        var random = new Random(1);
        for (var sample = 0; sample < 10_000; sample++)
        {
            var exponent = (random.NextDouble() - 0.5) * (sample % 2 == 0 ? 4 : 1200);
            Assert.Equal(exponent, PortableMath.Log(Math.Exp(exponent)), 1e-15 * (1 + Math.Abs(exponent)));
            Assert.Equal(1, PortableMath.Exp(exponent) / Math.Exp(exponent), 1e-12);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(512)]
    [InlineData(513)]
    [InlineData(6 * 512 - 3)]
    [InlineData(5000)]
    public void A_random_order_visits_every_node_once(int count)
    {
        var order = new int[count];
        for (var stream = 0; stream < 20; stream++)
        {
            NodeOrder.Shuffle(order, new RandomStream(1, stream));
            Assert.Equal(Enumerable.Range(0, count), order.Order());
        }
    }

    [Theory]
    [InlineData(256, 1)]
    [InlineData(257, 2)]
    [InlineData(65_536, 2)]
    [InlineData(65_537, 4)]
    public void A_partition_takes_the_fewest_bytes_and_reads_back(int communities, int width)
    {
        var labels = Enumerable.Range(0, communities + 10).Select(node => node % communities).ToArray();
        var packed = Partition.Of(labels, communities, 1).Packed;
        var copy = new int[labels.Length];
        Partition.Unpack(packed.Span, labels.Length, 1).CopyTo(copy);

        Assert.Equal(width * labels.Length, packed.Length);
        Assert.Equal(labels, copy);
    }

    [Theory]
    [InlineData(new byte[] { 0, 2, 1 })]
    [InlineData(new byte[] { 0, 1 })]
    [InlineData(new byte[] { 0, 0, 1, 0, 1, 0 })]
    public void Bytes_that_are_no_partition_of_three_nodes_are_refused(byte[] packed) =>
        Assert.Throws<InvalidDataException>(() => Partition.Unpack(packed, 3, 0));
}
