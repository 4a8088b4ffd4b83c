using System.Globalization;
using System.Xml.Linq;
using ModCsa.Formats;
using ModCsa.Formats.Attributes;
using ModCsa.Formats.Text;
using ModCsa.Pictures;

namespace ModCsa.Host.Tests.Web;

[Collection(nameof(Browser))]
public sealed class MakeUpTests(Browser browser) : IDisposable
{
    private readonly TempFolder _folder = new();

    public static TheoryData<string, string, double[]> NumberColumns => new()
    {
        { "Classes", "x", Column(1000, node => node < 500 ? node % 42 : node % 5) },
        { "Classes", "x", Column(115, node => 1 + (node % 20)) },
        { "Classes", "x", Column(500, node => (node % 30) - 1) },
        { "Classes", "x", Column(500, node => (100 * (1 + (node % 7))) + (node % 3)) },
        { "Classes", "x", Column(100, node => 2019 + (node % 5)) },
        { "Classes", "x", Column(100, node => 0.5 * (node % 3)) },
        { "Classes", "x", [0, 0, 1, 1, 2, 3] },
        { "Classes", "DepartmentNumber", Column(500, node => 101 + (node % 40)) },
        { "Classes", "age_group", Column(500, node => 5 * (node % 18)) },
        { "Quantity", "x", Column(1000, node => 18 + (node % 50)) },
        { "Quantity", "x", Column(34, node => 20 + (node * 7 % 41)) },
        { "Quantity", "x", Column(1000, node => 30_000 + (5000 * (node % 25))) },
        { "Quantity", "x", Column(5000, node => 5000 / (node + 1)) },
        { "Quantity", "x", Column(1000, node => node < 900 ? 0 : node / 300.0) },
        { "Quantity", "x", [0.5, 1.25, 2, 3.5] },
        { "Quantity", "Age", Column(1000, node => node % 90) },
        { "Quantity", "nCount_RNA", Column(1000, node => node % 20) },
        { "Quantity", "cluster_size", Column(100, node => 1 + (node % 4)) },
        { "Quantity", "cluster_probability", Column(100, node => node / 100.0) },
    };

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(NumberColumns))]
    public void Codes_are_classes_and_measurements_are_quantities(string kind, string name, double[] numbers) =>
        Assert.Equal(kind, $"{AnnotationKinds.Of(name, numbers)}");

    [Theory]
    [InlineData("a|NA|b|#N/A| |nan", 4, false)]
    [InlineData("EU|NA|APAC", 0, false)]
    [InlineData("+|-|None", 0, false)]
    [InlineData("1.5|N/A|?|-|None|7", 4, true)]
    [InlineData("007|NA|012", 1, false)]
    [InlineData("1.5|2.5|7", 0, false)]
    public void What_programs_write_for_no_value_is_none(string cells, int missing, bool isNumeric)
    {
        var texts = cells.Split('|');
        var column = new AttributeColumn("x", AttributeType.Text, texts.Index().ToDictionary());
        var values = new AnnotationValues(Networks.Cliques(1, texts.Length).Build(), column, asked: null);

        Assert.Equal((missing, isNumeric), (values.Texts.Count(text => text is null), values.Numbers is not null));
    }

    [Theory]
    [InlineData("Institute of Cellular and Molecular Biology|Institute of Cellular and Molecular Genetics|Law", "Institut…Biology|Institut…Genetics|Law")]
    [InlineData("https://example.org/pages/of/Ada|https://example.org/pages/of/Bob|https://example.org/pages/of/Ada", "https://…Ada|https://…Bob|https://…Ada")]
    [InlineData("School of Medicine|School of Medicine (North side)", "School of Medicine|School o…Medicine (North…")]
    [InlineData("A name that is too long to be shown|Another", "A name that is too long t…|Another")]
    public void Texts_that_differ_are_shortened_to_texts_that_differ(string texts, string shown) =>
        Assert.Equal(shown.Split('|'), Lettering.ShortenApart(texts.Split('|')));

    [Fact]
    public void Even_texts_that_differ_in_many_far_places_stay_apart()
    {
        var filler = string.Concat(Enumerable.Repeat("😀 word ", 6));
        string[] texts = [.. Enumerable.Range(0, 32).Select(number => string.Concat($"{number:B5}".Select(bit => filler + (bit == '0' ? "😀" : "😁"))))];
        var shown = Lettering.ShortenApart(texts);

        Assert.Distinct(shown);
        Assert.All(shown, text => Assert.InRange(text.EnumerateRunes().Count(), 1, 31));
        Assert.DoesNotContain(shown, text => text.Contains('\uFFFD'));
    }

    [FactNeeding(Needs.Browser)]
    public async Task The_card_the_table_and_the_figure_count_the_same_members()
    {
        const string Long = "Department of Cellular and Molecular";
        var (_, figure) = await DrawAsync("team", [$"{Long} Biology", $"{Long} Biology", $"{Long} Genetics", "", "NA", "Law", "Law", "Law", "Law", "Law"]);
        await using var tab = await browser.OpenAsync(new Uri(_folder["report.html"]));
        await tab.SettleAsync();
        await tab.ClickAsync("#communities li:first-child .heading");
        await tab.SeeAsync("#selection .attributes", "no value");

        Assert.Equal(["Department…Biology", "Department…Genetics", "Law", "no value"], figure.Texts("make-up-headings"));
        Assert.Equal(["2", "1", "5", "2"], figure.Texts("make-up-cells"));
        Assert.Equal(figure.Texts("make-up").Concat(figure.Texts("agreement")), await tab.TextsAsync("#make-up text"));
        Assert.Equal(["Department…Biology", "Department…Genetics", "no value"], await tab.TextsAsync("#selection dt"));
        Assert.Equal(["2 (40%)", "1 (20%)", "2 (40%)"], await tab.TextsAsync("#selection dd"));
        Assert.Contains($"{Long} Biology: 2 (40%)", await tab.TextsAsync("#make-up title"));
    }

    [Fact]
    public async Task A_quantity_is_summarised_alike_in_the_figure_and_on_the_card()
    {
        var (result, figure) = await DrawAsync("age", ["20", "22", "30", "N/A", "40", "50", "51", "52", "53", "64"]);
        var card = Pages.DataOf(_folder["report.html"]).GetProperty("network").GetProperty("communities")[0].GetProperty("makeUp");

        Assert.Equal(["mean", "median", "middle half", "no value"], figure.Texts("make-up-headings"));
        Assert.Equal(["28", "54", "26", "52", "21.5 to 32.5", "51 to 53", "1 (20%)"], figure.Texts("make-up-cells"));
        Assert.Equal(["28", "26", "21.5 to 32.5", "1 (20%)"], card.EnumerateArray().Select(line => line[1].GetString()));
        Assert.Equal(2, figure.Part("box-plots").Named("rect").Count());
        Assert.Contains("cut into fifths, leaving out 1 node", result.Error);
    }

    [Fact]
    public async Task A_suffix_says_how_to_read_a_column()
    {
        string[] numbers = ["1", "1", "1", "2", "2", "2", "2", "3", "3", "3"];

        Assert.Equal(["1", "2", "3"], (await DrawAsync("age", numbers, ":classes")).Figure.Texts("make-up-headings"));
        Assert.Contains("median", (await DrawAsync("team", numbers, ":quantity")).Figure.Texts("make-up-headings"));
        Assert.Equal(["1", "2", "3"], (await DrawAsync("a:quantity", numbers)).Figure.Texts("make-up-headings"));
        (await Tool.RunAsync("run", _folder["graph.edges"], "--nodes", _folder.Write("words.csv", "id,team\nn0,red\n"), "--annotate", "team:quantity"))
            .Refused("--annotate", "'red'");
    }

    [Theory]
    [InlineData(7, 0)]
    [InlineData(0, 0)]
    [InlineData(-1e299, 4e298)]
    [InlineData(0, 5e-324)]
    [InlineData(1.7e12, 1)]
    public void Odd_quantities_get_finite_figures(double first, double step)
    {
        var column = NumberColumn("age", Column(10, node => first + (step * node)));
        var partition = new Labelling(Networks.Cliques(2, 5).Build(), [0, 0, 0, 0, 0, 1, 1, 1, 1, 1]) { Attributes = new([column], []) };
        var figure = Figure.Of(Picture.Of(partition, ["0", "1"], new SearchOptions(), null, new PictureOptions(Annotate: "age"))).ToString();

        Assert.DoesNotMatch("NaN|INF|Infinity|∞", figure);
        Assert.Equal(step == 0, XElement.Parse(figure).Texts("make-up-cells").Take(2).Distinct().Count() == 1);
    }

    [Fact]
    public void The_agreement_with_a_quantity_is_that_with_its_fifths()
    {
        var network = new PartitionedNetwork(Networks.Cliques(5, 5).Build(), [.. Enumerable.Range(0, 25).Select(node => node / 5)], groupsEdges: false);

        Assert.Equal(1, Annotation.Of(network, NumberColumn("x", Column(25, node => node + 0.5))).Agreement!.Nmi);
    }

    private static double[] Column(int count, Func<int, double> valueOf) => [.. Enumerable.Range(0, count).Select(valueOf)];

    private static AttributeColumn NumberColumn(string name, double[] numbers) =>
        new(name, AttributeType.Real, numbers.Select(number => number.ToString(CultureInfo.InvariantCulture)).Index().ToDictionary());

    /// <summary>Two cliques, of the first five values and the last five.</summary>
    private async Task<(Outcome Result, XElement Figure)> DrawAsync(string column, string[] values, string suffix = "")
    {
        var edges = from node in Enumerable.Range(0, 10)
                    from other in Enumerable.Range(node + 1, 4 - (node % 5))
                    select $"n{node} n{other}\n";
        var graph = _folder.Write("graph.edges", string.Concat(edges));
        var table = _folder.Write("nodes.csv", $"id,{column}\n" + string.Concat(values.Select((value, node) => $"n{node},{value}\n")));
        string[] files = ["--figure", _folder["figure.svg"], "--report", _folder["report.html"]];
        var result = await Tool.RunAsync(["run", graph, "--nodes", table, "--annotate", column + suffix, "--max-trials", "1", .. files]);
        return (result.Succeeded(), XElement.Load(_folder["figure.svg"]));
    }
}
