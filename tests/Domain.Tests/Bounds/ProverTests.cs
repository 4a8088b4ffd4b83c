using ModCsa.Bounds;
using ModCsa.Domain.Tests.Objectives;

namespace ModCsa.Domain.Tests.Bounds;

public sealed class ProverTests
{
    private static readonly SearchOptions Proving = new() { Prove = TimeSpan.FromMinutes(5), MaxTrials = 200, Workers = 2 };

    /// <summary>Stars alone leave a gap here.</summary>
    internal static Graph Hard => Unweighted(RandomNetwork.Of(36, 130, seed: 4));

    [Theory]
    [InlineData(0, 3000, 7, false)]
    [InlineData(10_000, 300, 8, true)]
    public void The_bound_closes_on_the_best_of_all_partitions_and_never_passes_it(int firstSeed, int cases, int mostNodes, bool splitsEarly)
    {
        var (exact, split) = (0, 0);
        foreach (var seed in Enumerable.Range(firstSeed, cases))
        {
            var given = SmallCase.Of(seed, mostNodes);
            var request = given.Request with { Adopt = seed % 2 == 0 ? labels => labels : null };
            var verdict = Verifier.Verify(given.Graph, splitsEarly ? EarlySplit.Certificate(request, rootRounds: 1) : Prover.Prove(request, default).Certificate);
            var (best, bound, score) = (given.BestScore(), verdict.UpperBound.RoundUp(), given.Score(verdict.Labels));
            var tolerance = verdict.Tolerance.RoundUp();
            var slack = 1e6 * given.Rounding + (given.Rounding < 1e-100 ? 0 : 1e-6);
            Assert.True(bound >= best - given.Rounding, $"Seed {seed}: a false bound of {bound} below {best}.");
            Assert.True(bound <= best + 2 * slack, $"Seed {seed}: the bound stayed at {bound} above {best}.");
            Assert.True(Math.Abs(verdict.Score.RoundUp() - score) <= given.Rounding, $"Seed {seed}: a score of {verdict.Score.RoundUp()} for {score}.");
            Assert.True(request.Adopt is null ? verdict.Labels.SequenceEqual(given.Labels) : score >= best - 2 * slack, $"Seed {seed}: the wrong partition.");
            Assert.True(!verdict.IsOptimal || score >= best - tolerance - given.Rounding, $"Seed {seed}: {score} is called optimal beside {best}.");
            (exact, split) = (exact + (verdict.Gap.Numerator.IsZero ? 1 : 0), split + (verdict.Branches > 1 ? 1 : 0));
        }

        Assert.True(exact > cases / 5, $"Only {exact} are exact.");
        Assert.True(!splitsEarly || split > cases / 10, $"Only {split} have branches.");
    }

    [Fact]
    public void Weights_and_resolutions_at_the_ends_of_the_range_give_a_true_bound()
    {
        double[] weights = [double.Epsilon, 1e-310, 1e-300, 1, 1e300], resolutions = [0, double.Epsilon, 1e-30, 1, 1e30, 1e100];
        foreach (var seed in Enumerable.Range(0, 200))
        {
            var (random, shape) = (new Random(seed), SmallCase.Of(seed, mostNodes: 5).Graph);
            var used = random.GetItems(weights, 2);
            var graph = new Graph(null, shape.Offsets, shape.Targets,
                [.. Enumerable.Range(0, shape.EdgeCount).Select(edge => Math.Sign(shape.Weight(edge)) * used[random.Next(2)])], shape.IsDirected)
            {
                Parts = shape.Parts,
                IsSigned = shape.IsSigned,
            };
            var (objective, resolution, nodes) = (seed % 2 == 0 ? Objective.Modularity : Objective.Cpm, random.GetItems(resolutions, 1)[0], graph.NodeCount);
            var verdict = Prover.Prove(new ProofRequest(graph, objective, resolution, new int[nodes], TimeSpan.FromMilliseconds(30)) { Threads = 1 }, default).Verdict;
            var scores = new PairScores(graph, objective, resolution);
            var all = Enumerable.Range(0, 120).Select(code => new[] { 0, code % 2, code / 2 % 3, code / 6 % 4, code / 24 }[..nodes]);
            Assert.True(all.Max(scores.Of) <= verdict.UpperBound.Numerator, $"Seed {seed}.");
        }
    }

    [Fact]
    public void The_model_agrees_with_the_verifier_where_not_every_node_with_a_negative_edge_is_listed()
    {
        var (random, nodes) = (new Random(1), CertificateFormat.MaxListedNodes + 300);
        int[] Ends() => [.. Enumerable.Range(0, 4 * nodes).Select(_ => random.Next(nodes))];
        double[] weights = [.. Ends().Select(end => end % 2 == 0 ? 1 : -1.5)];
        var scores = new PairScores(Graph.FromEdges(new EdgeArrays { NodeCount = nodes, Sources = Ends(), Targets = Ends(), Weights = weights, IsSigned = true }),
            Objective.Modularity, 1);
        var (model, labels) = (new PairModel(scores), Ends()[..nodes].Select(end => end % 7).ToArray());
        Assert.Equal(CertificateFormat.MaxListedNodes, model.Listed.Length);
        var gap = new Verifier(scores, model.Listed).WithoutStars.RoundUp() - new Fraction(scores.Of(labels), scores.Denominator).RoundUp();
        Assert.Equal(gap, model.Unit * (model.Ceiling - model.Complete(labels)), 9);
    }

    [TheoryNeeding(Needs.Data)]
    [InlineData("karate.edges", 0.419790)]
    [InlineData("dolphins.edges", 0.528519)]
    [InlineData("football.edges", 0.604570)]
    public void The_published_optima_are_proven_exactly(string file, double optimum)
    {
        var graph = Unweighted(File.ReadLines(Repository.Network(file)).Select(line => line.Split(' ', '\t')).Select(cells => (cells[0], cells[1])));
        var proof = Communities.Find(graph, Proving).Proof!;
        Assert.Equal((0, true), (proof.Gap, proof.IsOptimal));
        Assert.Equal(optimum, proof.UpperBound, 6);
    }

    [Fact]
    public void A_search_that_ended_early_gets_the_better_partition_that_the_prover_found()
    {
        var options = Proving with { Method = Method.Paper, MaxTrials = 1 };
        var (plain, result) = (Communities.Find(Hard, options with { Prove = null }), Communities.Find(Hard, options));
        Assert.Null(plain.Proof);
        Assert.True(result.Score > plain.Score + 0.001);
        Assert.True(result.Proof is { IsImproved: true, IsOptimal: true });
        Assert.Equal(result.GetLabels(), Communities.Verify(Hard, result.Proof.Certificate).GetLabels());
    }

    [Fact]
    public void Size_limits_are_left_out_of_the_bound_but_stay_in_the_result()
    {
        var graph = Unweighted(RandomNetwork.Of(14, 30));
        var result = Communities.Find(graph, Proving with { MaxSize = 2 });
        Assert.All(result.GetLabels().CountBy(label => label), community => Assert.InRange(community.Value, 1, 2));
        Assert.True(result.Proof is { IgnoresConstraints: true, IsOptimal: false });
        Assert.Equal(Communities.Find(graph).Score!.Value, result.Proof.UpperBound, 5);
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1)]
    [InlineData(1e9)]
    public void What_is_optimal_does_not_depend_on_the_scale_of_the_weights(double weight)
    {
        var graph = Searches.Karate(weight);
        var options = Proving with { Objective = Objective.Cpm, Resolution = 0.1 * weight };
        var (best, alone) = (Communities.Find(graph, options).Proof!, Communities.Prove(graph, [.. Enumerable.Range(0, graph.NodeCount)], options));
        Assert.Equal((true, false), (best.IsOptimal, alone.IsOptimal));
        Assert.False(Communities.Verify(graph, alone.Certificate).IsOptimal);
        Assert.Equal(1e-6, best.Tolerance / weight, 12);
    }

    [Fact]
    public void One_heavy_edge_does_not_make_the_others_count_for_nothing()
    {
        var graph = Searches.Karate(1, ("a", "b", 1e11));
        int[] labels = [.. graph.Names.Select(name => name is "a" or "b" ? 1 : 0)];
        var options = Proving with { Objective = Objective.Cpm, Resolution = 0.1, Prove = TimeSpan.FromMilliseconds(100) };
        Assert.False(Communities.Prove(graph, labels, options).IsOptimal);
    }

    [Fact]
    public void A_partition_that_breaks_a_limit_or_a_fixed_group_is_never_optimal()
    {
        var graph = Searches.Parse("a b, b c, a c, c d, d e, e f, d f");
        int[] best = [0, 0, 0, 1, 1, 1];
        SearchOptions[] broken =
        [
            Proving with { MaxSize = 2 }, Proving with { MinSize = 4 }, Proving with { Communities = 3 },
            Proving with { FixedLabels = [0, -1, -1, 0, -1, -1] }, Proving with { FixedLabels = [0, 1, -1, -1, -1, -1] },
        ];
        var kept = Proving with { MaxSize = 3, MinSize = 3, Communities = 2, FixedLabels = [0, 0, -1, 1, -1, -1] };
        Assert.All(broken, options => Assert.False(Communities.Prove(graph, best, options).IsOptimal));
        Assert.True(Communities.Prove(graph, best, kept).IsOptimal);
    }

    [Fact]
    public void Cancelling_keeps_the_bound_so_far()
    {
        var graph = RandomNetwork.Of(150, 700).ToGraph();
        var labels = Communities.Find(graph, new SearchOptions { MaxTrials = 5 }).GetLabels();
        using var stop = new CancellationTokenSource();
        var progress = new Told(_ => stop.Cancel());
        var proof = Communities.Prove(graph, labels, Proving, progress, stop.Token);
        var atOnce = Communities.Prove(graph, labels, Proving, null, stop.Token);
        Assert.Equal(progress.Last!.UpperBound!.Value, proof.UpperBound, 7);
        Assert.InRange(proof.UpperBound, proof.Score + 0.001, atOnce.UpperBound - 0.001);
    }

    [Theory]
    [InlineData("honest")]
    [InlineData("boastful")]
    [InlineData("garbled")]
    [InlineData("failing")]
    public void Whatever_a_pool_answers_the_bound_is_true(string manner)
    {
        var best = Communities.Find(Hard, Proving with { Prove = null });
        var pool = new Pool(new BranchSolver(Hard, new SearchOptions()), (request, reply) => manner switch
        {
            "boastful" => (Branch.Read(request, Hard.NodeCount) with { Bound = -1 }).ToBytes(),
            "garbled" => reply()[..50],
            "failing" => throw new IOException(),
            _ => reply(),
        });
        var request = new ProofRequest(Hard, Objective.Modularity, 1, best.GetLabels(), TimeSpan.FromMinutes(5)) { Pool = pool };
        var verdict = Verifier.Verify(Hard, EarlySplit.Certificate(request, rootRounds: 3));
        Assert.True(verdict.Branches > 1);
        Assert.Equal(manner == "honest", verdict.IsOptimal);
        Assert.True(verdict.UpperBound.RoundUp() >= best.Score - 1e-12);
    }

    [Fact]
    public void The_prover_branches_where_stars_leave_a_gap() => Assert.True(Communities.Find(Hard, Proving).Proof is { IsOptimal: true, Branches: > 1 });

    [Fact]
    public void A_proof_adds_only_the_stars_that_its_memory_allows_and_says_why_it_ended()
    {
        const int Entries = 300;
        var labels = Communities.Find(Hard, Proving with { Prove = null }).GetLabels();

        // The pool fails, so a proof ends with the first relaxation's stars in each of its branches.
        var pool = new Pool(new BranchSolver(Hard, new SearchOptions()), (_, _) => throw new IOException());
        var request = new ProofRequest(Hard, Objective.Modularity, 1, labels, TimeSpan.FromSeconds(30)) { Pool = pool };
        var free = Prover.Prove(request, default);
        var held = Prover.Prove(request with { MemoryBytes = Entries * ProofMemory.BytesEach, Time = TimeSpan.FromMilliseconds(300) }, default);

        Assert.Equal(ProofStop.BranchFailed, free.Stop);
        Assert.Equal(ProofStop.Cancelled, Prover.Prove(request, new CancellationToken(canceled: true)).Stop);
        Assert.InRange(held.Verdict.Stars, 0, Entries / 3);
        Assert.True(free.Verdict.Stars / free.Verdict.Branches > Entries / 3);
    }

    [Fact]
    public void What_has_no_bound_is_refused_by_name()
    {
        var layered = Graph.FromEdges(new EdgeArrays { NodeCount = 2, Sources = (int[])[0, 0], Targets = (int[])[1, 1], Layers = (int[])[0, 1] });
        Assert.Contains("map", Assert.Throws<InputException>(() => Communities.Find(Hard, Proving with { Objective = Objective.Map })).Message);
        Assert.Contains("layers", Assert.Throws<InputException>(() => Communities.Find(layered, Proving)).Message);
        Assert.Contains("layers", Assert.Throws<InputException>(() => Communities.Prove(layered, new int[4], Proving)).Message);
        Assert.Contains("sweep", Assert.Throws<InputException>(() => Communities.Sweep(Hard, [1, 2], Proving)).Message);
        Assert.Contains("how long", Assert.Throws<InputException>(() => Communities.Prove(Hard, new int[Hard.NodeCount], new SearchOptions())).Message);
        Assert.Null(Communities.Find(new GraphBuilder().AddNode("a").Build(), Proving).Proof);
    }

    internal static Graph Unweighted(RandomNetwork network) => Unweighted(network.Edges.Select(edge => (edge.Source, edge.Target)));

    private static Graph Unweighted(IEnumerable<(string Source, string Target)> edges) =>
        edges.Aggregate(new GraphBuilder(), (builder, edge) => builder.AddEdge(edge.Source, edge.Target)).Build();

    private sealed class Told(Action<SearchProgress> act) : IProgress<SearchProgress>
    {
        public SearchProgress? Last { get; private set; }

        public void Report(SearchProgress value) => act(Last = value);
    }

    internal sealed class Pool(BranchSolver solver, Func<byte[], Func<byte[]>, byte[]> answer) : IBranchPool
    {
        public int Workers => 3;

        public Task<byte[]> SolveAsync(byte[] request) => Task.Run(() => answer(request, () => solver.Solve(request, default)));
    }
}
