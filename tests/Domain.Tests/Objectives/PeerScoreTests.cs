using System.Diagnostics;
using System.Text.Json;
using ModCsa.Graphs;
using ModCsa.Options;

namespace ModCsa.Domain.Tests.Objectives;

/// <summary>Our scores of given partitions against igraph's and leidenalg's, and the map equation against igraph's PageRank.</summary>
public sealed class PeerScoreTests
{
    [FactNeeding(Needs.Python)]
    public void Random_partitions_of_random_graphs_score_the_same()
    {
        var cases = new List<(Case Sample, int[] Labels)>();
        foreach (var objective in Enum.GetValues<Objective>())
        {
            Case.ForMany(objective, 100, 30, (sample, random) =>
                cases.Add((sample, [.. Enumerable.Range(0, sample.Items).Select(_ => random.Next(1 + sample.Items / 4))])));
        }

        var theirs = Rescore(JsonSerializer.Serialize(cases.Select(entry => Describe(entry.Sample, entry.Labels))));
        Assert.Equal(cases.Count, theirs.Length);
        foreach (var ((sample, labels), scores) in cases.Zip(theirs))
        {
            var ours = sample.Score(labels);
            Assert.NotEmpty(scores);
            Assert.All(scores, score => Assert.True(Math.Abs(score - ours) <= sample.Precision / 100, $"Ours is {ours} and theirs {score} for {sample}"));
        }
    }

    private static object Describe(Case sample, int[] labels)
    {
        var (graph, perEdge) = (sample.Graph, sample.Options.Objective == Objective.PartitionDensity);
        return new
        {
            objective = OptionText.Of(sample.Options.Objective),
            resolution = sample.Options.Resolution,
            names = graph.Names,
            directed = graph.IsDirected,
            edges = graph.Edges().Select(edge => new[] { edge.Source, edge.Target }),
            weights = graph.Weights,
            membership = perEdge ? null : graph.Names.Zip(labels).ToDictionary(),
            edgeMembership = perEdge
                ? graph.Edges().Select(edge => new { source = graph.Names[edge.Source], target = graph.Names[edge.Target], community = labels[edge.Index] })
                : null,
        };
    }

    private static double[][] Rescore(string cases)
    {
        var script = Path.Combine(Repository.Root, "tests", "Domain.Tests", "Objectives", "rescore.py");
        using var python = Process.Start(new ProcessStartInfo(Tools.Python, ["-B", script])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["PYTHONPATH"] = Path.Combine(Repository.Root, "bench") },
        })!;
        python.StandardInput.Write(cases);
        python.StandardInput.Close();
        var (output, errors) = (python.StandardOutput.ReadToEnd(), python.StandardError.ReadToEnd());
        python.WaitForExit();
        Assert.True(python.ExitCode == 0, errors);
        return JsonSerializer.Deserialize<double[][]>(output)!;
    }
}
