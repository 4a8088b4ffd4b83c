using System.Globalization;

namespace ModCsa.Host.Tests.Partitions;

public sealed class RecordTests
{
    [FactNeeding(Needs.Data)]
    public async Task Each_kept_partition_scores_at_least_the_published_record()
    {
        foreach (var row in File.ReadLines(Repository.Network("RECORDS.tsv")).Skip(1).Select(line => line.Split('\t')))
        {
            var kept = Path.Combine(Repository.Root, "bench", "records", Path.ChangeExtension(row[0], ".tsv.gz"));
            var score = (await Tool.RunAsync("score", Repository.Network(row[0]), kept, "--json")).Json.GetProperty("score").GetDouble();
            Assert.InRange(Math.Round(score, row[1].Length - "0.".Length), double.Parse(row[1], CultureInfo.InvariantCulture), 1);
        }
    }
}
