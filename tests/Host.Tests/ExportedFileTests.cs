using System.Globalization;

namespace ModCsa.Host.Tests;

public class ExportedFileTests
{
    [FactNeeding(Needs.Data)]
    public async Task Every_export_gives_its_graph_or_score_or_a_question()
    {
        var folder = Path.Combine(Repository.Data, "exports");
        var table = File.ReadAllLines(Path.Combine(folder, "CASES.tsv")).Select(line => line.Split('\t')).ToList();
        Assert.NotEmpty(table.Skip(1));
        await Assert.AllAsync(table.Skip(1).Select(cells => table[0].Zip(cells).ToDictionary()), async row =>
        {
            var path = Path.Combine(folder, row["file"]);
            var outcome = await Tool.RunAsync(row["graph"].Length > 0 ? ["score", Path.Combine(folder, row["graph"]), path, "--json"]
                : row["modularity"].Length > 0 ? ["run", path, "--seed", "1", "--effort", "quick", "--json"]
                : ["inspect", path, "--json"]);
            if (row["rule"] == "ask" || (row["rule"] == "read-or-ask" && outcome.ExitCode != 0))
            {
                Assert.Equal(2, outcome.ExitCode);
                Assert.Matches(row["rule"] == "ask" ? "without its value|No community is meant" : " --[a-z]+", outcome.Error);
                return;
            }

            var json = outcome.Succeeded().Json;
            foreach (var key in row.Keys.Where(key => key is "nodes" or "edges" or "directed" && row[key].Length > 0))
            {
                Assert.Equal(row[key], json.GetProperty(key).GetRawText());
            }

            if (row["modularity"].Length > 0)
            {
                Assert.Equal(double.Parse(row["modularity"], CultureInfo.InvariantCulture), json.GetProperty("score").GetDouble(), 1e-6);
            }
        });
    }
}
