using System.Buffers.Binary;
using System.Diagnostics;
using System.Numerics;
using ModCsa.Bounds;
using ModCsa.Domain.Tests.Objectives;
using ModCsa.Graphs;

namespace ModCsa.Domain.Tests.Bounds;

public sealed class VerifierTests
{
    private static readonly SmallCase Path = new(Build("a b", "b c", "c d"), new SearchOptions { Resolution = 1 }, [0, 0, 1, 1]);

    [Fact]
    public void Any_tree_with_any_stars_gives_a_true_bound()
    {
        foreach (var seed in Enumerable.Range(0, 1500))
        {
            var (given, random) = (SmallCase.Of(seed, mostNodes: 6), new Random(seed));
            var best = given.BestScore();
            for (var attempt = 0; attempt < 4; attempt++)
            {
                Assert.True(Communities.Verify(given.Graph, given.ArbitraryCertificate(random)).UpperBound >= best - given.Rounding, $"Seed {seed}.");
            }
        }
    }

    [Fact]
    public void A_tampered_certificate_with_a_mended_checksum_is_refused_or_still_true()
    {
        var (accepted, refused) = (0, 0);
        foreach (var seed in Enumerable.Range(0, 120))
        {
            var (given, random) = (SmallCase.Of(seed, mostNodes: 6), new Random(seed));
            var (honest, best) = (EarlySplit.Certificate(given.Request, rootRounds: 1), given.BestScore());
            for (var attempt = 0; attempt < 60; attempt++)
            {
                var bytes = (byte[])honest.Clone();
                bytes[random.Next(bytes.Length - 8)] ^= (byte)(1 << random.Next(8));
                try
                {
                    var proof = Communities.Verify(given.Graph, Mended(bytes));
                    var claimed = given with { Options = new SearchOptions { Objective = proof.Objective, Resolution = proof.Resolution } };
                    var rounding = claimed.Rounding * Math.Max(1, proof.Resolution);
                    Assert.True(proof.UpperBound >= (claimed == given ? best : claimed.BestScore()) - rounding, $"Seed {seed}.");
                    Assert.Equal(claimed.Score(proof.GetLabels()), proof.Score, rounding);
                    accepted++;
                }
                catch (InputException refusal)
                {
                    Assert.DoesNotContain("fault in this program", refusal.Message);
                    refused++;
                }
            }
        }

        Assert.True(accepted > 1000 && refused > 1000, $"{accepted} were accepted and {refused} refused.");
    }

    [Fact]
    public void Every_cut_and_every_changed_byte_is_refused()
    {
        var honest = Prover.Prove(Path.Request, default).Certificate;
        for (var at = 0; at < honest.Length; at++)
        {
            Assert.Matches("empty|cut short", Refusal(Path.Graph, honest[..at]));
            Refusal(Path.Graph, [.. honest[..at], (byte)(honest[at] ^ 4), .. honest[(at + 1)..]]);
        }

        honest[CertificateFormat.Magic.Length] = 2;
        Assert.Contains("its version is 2", Refusal(Path.Graph, honest));
    }

    [Theory]
    [InlineData("decides one pair twice", new[] { 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0 })]
    [InlineData("cut short", new[] { 1, 0, 0, 0, 0, 0 })]
    [InlineData("cut short", new[] { 0, 0, 500_000_000 })]
    [InlineData("bytes follow", new[] { 0, 0, 0, 0 })]
    [InlineData("a node is out of range", new[] { 1, 3, 0 })]
    [InlineData("a node is out of range", new[] { 0, 0, 1, 1, 2, 6, 0 })]
    [InlineData("a star is too large", new[] { 0, 0, 1, 1, 65 })]
    [InlineData("an exponent is out of range", new[] { 0, 2401, 0 })]
    public void A_malformed_tree_is_refused_with_its_fault(string fault, int[] tree) =>
        Assert.Contains(fault, Refusal(Path.Graph, Path.Certificate(writer => writer.Numbers(tree))));

    [Fact]
    public void Multipliers_that_would_overflow_are_refused() => Assert.Contains("multipliers are too large", Refusal(Path.Graph, Path.Certificate(writer =>
    {
        writer.Numbers(0, 0, 4);
        for (var star = 0; star < 4; star++)
        {
            writer.Write7BitEncodedInt64(1L << 61);
            writer.Numbers(3, 0, 1, 0);
        }
    })));

    [Fact]
    public void A_certificate_is_for_one_graph_whether_that_has_names_or_numbers()
    {
        var certificate = Prover.Prove(Path.Request, default).Certificate;
        Assert.Contains("4 nodes and 3 edges", Refusal(Build("a b", "b c"), certificate));
        Assert.Contains("other names", Refusal(Build("a b", "b c", "c e"), certificate));
        Assert.Contains("other edges", Refusal(Build("a b", "b c", "b d"), certificate));
        Assert.Contains("other edges or weights",
            Refusal(new GraphBuilder().AddEdge("a", "b", 1).AddEdge("b", "c", 1).AddEdge("c", "d", Math.BitIncrement(1)).Build(), certificate));
        Assert.Contains("read as directed", Refusal(new GraphBuilder(directed: true).AddEdge("a", "b").AddEdge("b", "c").AddEdge("c", "d").Build(), certificate));
        Assert.Equal(0, Communities.Verify(Build("0 1", "1 2", "2 3"), certificate).Gap);
    }

    [Fact]
    public void A_fraction_is_exact_and_rounds_up()
    {
        double[] values = [0, 1, -3, 0.1, -0.1, 1e300, double.Epsilon, -3 * double.Epsilon, 1e-310, double.MaxValue, 4503599627370495.5];
        Assert.All(values, value => Assert.Equal(value, Fraction.Of(value).RoundUp()));
        Assert.Equal(new Fraction(3602879701896397, BigInteger.One << 55), Fraction.Of(0.1));
        Assert.Equal(Math.BitIncrement(1.0 / 3), new Fraction(1, 3).RoundUp());
        Assert.Equal(-1.0 / 3, new Fraction(-1, 3).RoundUp());
        Assert.Equal(double.Epsilon, new Fraction(1, BigInteger.One << 2000).RoundUp());
    }

    [FactNeeding(Needs.Python)]
    public void The_checker_in_Python_reaches_the_same_fractions()
    {
        using var folder = new TempFolder();
        var start = new ProcessStartInfo(Tools.Python, [System.IO.Path.Combine(Repository.Root, "tests", "check_certificate.py")]) { RedirectStandardOutput = true };
        var expected = new List<string>();
        foreach (var seed in Enumerable.Range(0, 300))
        {
            var given = SmallCase.Of(seed, mostNodes: 9);
            var (graph, stem) = (given.Graph, folder[$"{seed}"]);
            var certificate = seed % 2 == 0 ? given.ArbitraryCertificate(new Random(seed))
                : EarlySplit.Certificate(given.Request, rootRounds: 2);
            File.WriteAllBytes($"{stem}.proof", certificate);
            File.WriteAllLines($"{stem}.edges", graph.Edges().Select(edge => $"{graph.Names[edge.Source]} {graph.Names[edge.Target]} {graph.Weight(edge.Index):R}")
                .Prepend("# A comment, as in the examples"));
            start.ArgumentList.Add($"{stem}.edges");
            start.ArgumentList.Add($"{stem}.proof");
            var verdict = Verifier.Verify(graph, certificate);
            expected.Add($"score {Lowest(verdict.Score)} bound {Lowest(verdict.UpperBound)} {(verdict.IsOptimal ? "optimal" : "open")}");
        }

        using var python = Process.Start(start)!;
        Assert.Equal(expected,
            python.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Select(line => line.Split(" (")[0]));

        static string Lowest(Fraction value) => BigInteger.GreatestCommonDivisor(value.Numerator, value.Denominator) is var common && common == value.Denominator
            ? $"{value.Numerator / common}" : $"{value.Numerator / common}/{value.Denominator / common}";
    }

    [Fact]
    public void A_certificate_of_release_0_2_0_proves_what_it_did()
    {
        var graph = Searches.Karate();
        var certificate = File.ReadAllBytes(System.IO.Path.Combine(Repository.Root, "tests", "Domain.Tests", "Bounds", "release-0.2.0", "karate-cpm.proof"));
        var proof = Communities.Verify(graph, certificate);
        Assert.Equal((Objective.Cpm, 0.25, 0, true), (proof.Objective, proof.Resolution, proof.Gap, proof.IsOptimal));
        Assert.Equal(Communities.Find(graph, new SearchOptions { Objective = Objective.Cpm, Resolution = 0.25 }).Score, proof.Score);
    }

    private static Graph Build(params string[] edges) => edges.Aggregate(new GraphBuilder(), (builder, edge) => builder.AddEdge(edge[..1], edge[2..])).Build();

    private static string Refusal(Graph graph, byte[] certificate) => Assert.Throws<InputException>(() => Communities.Verify(graph, certificate)).Message;

    private static byte[] Mended(byte[] bytes)
    {
        BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(^8), CertificateFormat.Hash(bytes.AsSpan(..^8)));
        return bytes;
    }
}
