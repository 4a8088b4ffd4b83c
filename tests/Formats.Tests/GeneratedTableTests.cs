using System.Globalization;
using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Tests;

/// <summary>Known graphs, written as tables at random. MODCSA_TABLES sets how many of each kind.</summary>
public class GeneratedTableTests
{
    private static readonly int Tables = int.TryParse(Environment.GetEnvironmentVariable("MODCSA_TABLES"), out var tables) ? tables : 300;
    private static readonly string[] Syllables = ["ka", "lo", "mi", "ren", "tu", "bas", "ne", "vi", "dor", "sha"];
    private static readonly string[] Words = ["bait", "prey", "caller", "callee", "owner", "partner", "stamp", "kind", "ref", "remark", "origin_db", "level"];

    [Fact]
    public void A_graph_among_other_columns_is_found_or_asked_about() => Check(seed =>
    {
        var random = new Random(seed);
        var (nodes, name) = (new[] { 20, 60, 400 }[random.Next(3)], Naming(random));
        var edges = Simple(random, nodes, nodes * random.Next(3, 7));
        edges = random.Next(3) == 0 ? [.. edges.Order()] : edges;
        List<Func<int, string>> columns = [row => name(edges[row].From), row => name(edges[row].To)];
        var (source, target) = (columns[0], columns[1]);
        for (var extra = random.Next(1, 4); extra > 0; extra--)
        {
            columns.Insert(random.Next(columns.Count + 1), Extra(random, edges));
        }

        var text = Write(random, columns, edges.Count, header: random.Next(4));
        var expected = Enumerable.Range(0, edges.Count).Select(row => Pair(source(row), target(row))).ToHashSet();
        return Gives(text, new ReadOptions(), expected, questions: 2) ? null : text;
    });

    [Fact]
    public void Trees_stars_paths_and_two_mode_lists_read_as_they_are_written() => Check(seed =>
    {
        var random = new Random(seed);
        var (nodes, name, left) = (new[] { 8, 30, 300 }[random.Next(3)], Naming(random), random.Next(2, 20));
        var all = Enumerable.Range(1, nodes - 1);
        List<(int From, int To)> edges = random.Next(7) switch
        {
            0 => [.. all.Select(node => (random.Next(node), node))],
            1 => [.. all.Select(node => (node, (node - 1) / 3))],
            2 => [.. all.Select(node => (0, node))],
            3 => [.. all.Select(node => (node - 1, node))],
            4 => [.. Enumerable.Range(0, 3 * nodes).Select(_ => (random.Next(left), left + random.Next(nodes))).Distinct()],
            5 => [.. Simple(random, nodes, 2 * nodes).Order()],
            _ => Simple(random, nodes, 2 * nodes),
        };
        var weigh = new Func<double>[] { () => random.Next(1, 6), () => random.Next(1, 100), () => Math.Floor(1 / (1 - random.NextDouble())), () => random.Next(1, 99) / 4.0 }[random.Next(4)];
        var weights = edges.ConvertAll(_ => Labelling.Text(weigh()));
        var text = Write(random, [row => name(edges[row].From), row => name(edges[row].To), row => weights[row]], edges.Count, header: 0);

        // The oracle is what was written: each pair of names, with the sum of its rows' weights.
        var written = edges.Zip(weights).AggregateBy(
            row => Pair(name(row.First.From), name(row.First.To)),
            0.0,
            (sum, row) => sum + double.Parse(row.Second, CultureInfo.InvariantCulture));
        return Record.Exception(() => Assert.Equal(written.ToDictionary(), Weights(Load(text, new ReadOptions { SumDuplicates = true })))) is { } fault
            ? $"{fault.Message}\n{text}"
            : null;
    });

    [Theory]
    [InlineData("{0},{1},{2}\n")]
    [InlineData("{3} {1} {2}\n")]
    [InlineData("{1}\tknows\t{2}\t{3}\n")]
    public void A_table_far_longer_than_the_first_sample_is_judged_by_all_its_parts(string row)
    {
        var edges = Simple(new Random(1), 8000, 30_000).Order().ToList();
        var text = string.Concat(edges.Select((edge, at) => string.Format(CultureInfo.InvariantCulture, row, at + 1, edge.From, edge.To, 1_300_000_000 + (at / 3 * 20))));
        Assert.True(Gives(text, new ReadOptions(), [.. edges.Select(edge => Pair($"{edge.From}", $"{edge.To}"))], questions: 0));
    }

    private static void Check(Func<int, string?> fault)
    {
        var faults = Enumerable.Range(0, Tables).Select(seed => (Seed: seed, Text: fault(seed))).Where(table => table.Text is not null).ToList();
        Assert.True(faults.Count == 0, $"{faults.Count} failed\n" + string.Join('\n', faults.Take(25).Select(table =>
            $"Seed {table.Seed}, {table.Text!.Count('\n')} lines:\n{string.Join('\n', table.Text!.Split('\n').Take(8))}")));
    }

    /// <summary>Whether the table gives the graph, or asks a question to which some answer does.</summary>
    private static bool Gives(string text, ReadOptions options, HashSet<string> expected, int questions)
    {
        try
        {
            var graph = Load(text, options);
            return expected.SetEquals(graph.Edges().Select(edge => Pair(graph.Names[edge.Source], graph.Names[edge.Target])));
        }
        catch (InputException error)
        {
            return questions > 0 && Question.Of(error) is { } question && question.Readings.Any(reading =>
                Gives(text, reading.Options.Aggregate(options, (all, option) => all.With(option.Key, option.Value)), expected, questions - 1));
        }
    }

    private static Graph Load(string text, ReadOptions options) => GraphReader.Read(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text)), "table.txt", options).Graph;

    private static Dictionary<string, double> Weights(Graph graph) => graph.Edges()
        .ToDictionary(edge => Pair(graph.Names[edge.Source], graph.Names[edge.Target]), edge => graph.Weight(edge.Index));

    private static string Pair(string one, string other) => string.CompareOrdinal(one, other) < 0 ? $"{one} {other}" : $"{other} {one}";

    private static List<(int From, int To)> Simple(Random random, int nodes, int edges) =>
        [.. Enumerable.Range(0, edges).Select(_ => (From: random.Next(nodes), To: random.Next(nodes))).Where(edge => edge.From != edge.To).Distinct()];

    private static Func<int, string> Naming(Random random) => random.Next(5) switch
    {
        0 => node => $"{node}",
        1 => node => $"{node + 1}",
        2 => node => $"{1100 + (7 * node)}",
        3 => node => $"G{node}",
        _ => node => string.Concat($"{node + 10}".Select(digit => Syllables[digit - '0'])),
    };

    private static Func<int, string> Extra(Random random, List<(int From, int To)> edges)
    {
        var (noise, kind) = (edges.ConvertAll(_ => random.Next(1_000_000)), random.Next(13));
        return row => kind switch
        {
            0 => $"{row + 1}",
            1 => $"{5000 + (10 * row) + (noise[row] % 10)}",
            2 => $"e{noise[row]}x{row}",
            3 => $"{1_291_597_340 + (row / 2 * 20)}",
            4 => $"{1_500_000_000_000 + (noise[row] * 1000L)}",
            5 => $"2021-{1 + (noise[row] % 12):00}-{1 + (noise[row] % 28):00}",
            6 => "PPI",
            7 => new[] { "knows", "likes", "cites" }[noise[row] % 3],
            8 => $"{1 + (noise[row] % 5)}",
            9 => $"0.{noise[row]:000000}1",
            10 => $"class{edges[row].From % 4}",
            11 => $"{1990 + (noise[row] % 30)}",
            _ => $"{20 * (1 + (row / 3))}",
        };
    }

    /// <param name="header">0 and 1 for none, 2 for plain words, 3 for the same behind a #.</param>
    private static string Write(Random random, List<Func<int, string>> columns, int rows, int header)
    {
        var (separator, words) = (",\t; "[random.Next(4)], Words.ToArray());
        random.Shuffle(words);
        var top = header < 2 ? "" : $"{(header == 3 ? "#" : "")}{string.Join(separator, words.Take(columns.Count))}\n";
        return top + string.Concat(Enumerable.Range(0, rows).Select(row => string.Join(separator, columns.Select(column => column(row))) + "\n"));
    }
}
