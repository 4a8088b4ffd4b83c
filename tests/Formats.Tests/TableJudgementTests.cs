using ModCsa.Formats.Text;
using static ModCsa.Formats.Tests.Files;

namespace ModCsa.Formats.Tests;

public class TableJudgementTests
{
    private const string Kite = "a-b; a-c; b-c; c-d; d-e";

    [Theory]
    [InlineData("{t} {u} {v}\n")]
    [InlineData("2024-01-0{n}T10:00:00Z,{u},{v}\n")]
    [InlineData("{u} {v} {t}\n")]
    [InlineData("{u} {v} {t}000\n")]
    [InlineData("{u} {v} {t}.25\n")]
    [InlineData("{u} {v} 2024010{n}\n")]
    [InlineData("{u} {v} friend\n")]
    [InlineData("ref,who,whom\n|e{n},{u},{v}\n")]
    [InlineData("#Interaction ID\tSymbol of bait\tSymbol of prey\tSystem\n|90{n}\t{u}\t{v}\tTwo hybrid\n")]
    [InlineData("#ID\tEntrez A\tEntrez B\tSymbol A\tSymbol B\tOrganism A\tOrganism B\n|90{n}\t{u}\t{v}\tX{u}\tX{v}\t9606\t9606\n")]
    [InlineData("XA,41,{u},X{u},{v},X{v},,0\n")]
    [InlineData("s\tp\to\n|{u}\tknows\t{v}\n")]
    [InlineData("{u},knows,{v}\n")]
    [InlineData("{u}\tpp\t{v}\t2024-01-0{n}\n")]
    [InlineData("who:START_ID(Person),role,:END_ID(Person),:TYPE\n|{u},friend,{v},KNOWS\n")]
    [InlineData("SUID,interaction,name\n|6{n},pp,{u} (pp) {v}\n")]
    [InlineData("from,to,who,whom\n|{t},{t},{u},{v}\n", "source-column=3 target-column=4")]
    [InlineData("parent,child\n|{u},{v}\n")]
    [InlineData("bait,prey\n|{u},{v}\n", "header=yes")]
    public void The_nodes_are_found_among_other_columns(string pattern, string options = "") => Assert.Equal(Kite, Spell(Read(Table(pattern), options: options).Graph));

    [Theory]
    [InlineData("bait,prey\n|{u}{u},{v}{v}\n", "--header yes for a header; or --header no for an edge")]
    [InlineData("{t} {u} {v} {n}\n", "--source-column 2 --target-column 3 --weight-column 4 for edges between column 2 and column 3 with weights")]
    [InlineData("{u} {v} {t} 0.{n}\n", "--weight-column 4")]
    [InlineData("New York,Los Angeles\n|{u},{v}\n", "may be a header or an edge")]
    [InlineData("{u} {v} 199{n}\n", "column 3 may hold years")]
    [InlineData("{t},{u},item{v}\n", "column 1 holds times. Use --source-column 2 --target-column 3")]
    [InlineData("from,to,who,whom\n|{t},{t},{u},{v}\n", "--source-column 3 --target-column 4")]
    public void What_is_unclear_is_asked_and_every_answer_settles_it(string pattern, string expected)
    {
        Assert.Contains(expected, Refusal(Table(pattern)));
        var question = Question.Of(Record.Exception(() => Read(Table(pattern))));
        Assert.All(question!.Readings, reading => Read(Table(pattern), options: string.Join(' ', reading.Options.Select(option => $"{option.Key}={option.Value}"))));
    }

    [Theory]
    [InlineData("a\tb\t3\nb\t\t3\nb\tc\t2\n", "", "a-b:3; b-c:2")]
    [InlineData("a\t\tb\nbb\tc\n", "", "a-b; bb-c")]
    [InlineData("\"from\",\"to\"\n\"a\",\"NA\"\n\"b\",NA\n", "", "a-NA; b")]
    [InlineData("1 2\n3 NA\n", "", "1-2; 3")]
    [InlineData("ZA,NA\nNA,BW\n", "na=name", "BW-NA; NA-ZA")]
    [InlineData("a,b\n\\N,c\n", "", "a-b; c")]
    [InlineData("100000 2\n3 1e+05\n", "", "2-100000; 3-100000")]
    [InlineData("1,2.0\n2,3.0\n", "", "1-2; 2-3")]
    [InlineData("1.0 1\n1.1 1\n", "", "1-1.0; 1-1.1")]
    [InlineData("1 2 1100000000\n2 3 1100000007\n", "weight-column=3", "1-2:1100000000; 2-3:1100000007")]
    [InlineData("% sym positive\n1 2\n2 1\n2 3\n", "", "1-2:2; 2-3:1")]
    [InlineData("% sym positive\n1 2\n2 1\n2 3\n", "duplicates=once", "1-2; 2-3")]
    [InlineData("% sym dynamic\n% 4 3 3\n2 1 -1 20\n1 2 +1 10\n2 3 1 30\n1 3 1 30\n", "unweighted", "1-3; 2-3")]
    [InlineData("#a pp b\nb pp c\n#this was made by hand\n", "format=sif", "b-c; #a-b")]
    [InlineData("#source interaction target\nb pp c\n", "format=sif", "b-c")]
    [InlineData(",a,b,c\na,,1,2\nb,,,3\nc,,,\n", "", "a-b:1; a-c:2; b-c:3")]
    [InlineData(",a,b,c\na,0,1,2\nb,0,0,3\nc,0,0,0\n", "directed", "a>b:1; a>c:2; b>c:3")]
    [InlineData(",a,b\na,0,0.5\nb,0.5000000001,0\n", "", "a-b:0.50000000005")]
    [InlineData(",a,b\na,0,0.5\nb,0.6,0\n", "", "a>b:0.5; b>a:0.6")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n2 2 3\n1 2 3\n2 1 3\n1 1 2\n", "undirected", "1-1:2; 1-2:3")]
    [InlineData("%%MatrixMarket matrix array real general\n2 2\n0\n3\n3\n0\n", "undirected", "1-2:3")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 3\n2 1 4\n", "undirected", "1-2:7")]
    public void Gaps_markers_banners_and_triangles_give_the_right_graph(string text, string options, string expected)
    {
        Assert.Equal(Edges(expected), Edges(Spell(Read(text, options: options).Graph)));

        static IEnumerable<string> Edges(string spelt) => spelt.Split("; ").Select(edge => edge.Contains(':') ? edge : string.Join('-', edge.Split('-').Order())).Order();
    }

    [Theory]
    [InlineData("source,target\na,b\nsolo,\n,other\n", "a-b; other; solo")]
    [InlineData("source,target,weight\na,b,2\nb,c,3\nTotal,,5\n\n", "a-b:2; b-c:3")]
    [InlineData("1::7::5::978300760\n2::7::3.5::978302109\n", "1-7:5; 2-7:3.5")]
    [InlineData("a b\nsolo\nb c\n", "a-b; b-c; solo")]
    [InlineData("source,target,weight\na,b,2\nsolo,,\n", "a-b:2; solo")]
    [InlineData(",a,b,c\na,FALSE,TRUE,FALSE\nb,True,False,True\nc,false,true,false\n", "a-b; b-c")]
    [InlineData(",a,b,c\na,NA,NA,NA\nb,1,NA,NA\nc,0,1,NA\n", "a-b; b-c")]
    [InlineData(",a,b,c\na,0\nb,1,0\nc,0,1,0\n", "a-b; b-c")]
    [InlineData("\"\",\"V1\",\"V2\",\"V3\"\n\"a\",0,1,0\n\"b\",1,0,1\n\"c\",0,1,0\n", "a-b; b-c")]
    [InlineData("\"V1\" \"V2\" \"V3\"\n\"1\" 0 1 0\n\"2\" 1 0 1\n\"3\" 0 1 0\n", "1-2; 2-3")]
    [InlineData(",V1,V2,V3,\n1,0,1,0,\n2,1,0,1,\n3,0,1,0,\n", "1-2; 2-3")]
    [InlineData(",a,b,c\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", "a-b; b-c")]
    [InlineData("0,1,2,3\n0,1,0,0\n1,0,1,0\n0,1,0,0\n0,0,0,0\n", "0-1; 1-2; 3")]
    [InlineData("a,0,1,0,0\nb,1,0,1,0\nc,0,1,0,0\nd,0,0,0,0\n", "a-b; b-c; d")]
    public void Lone_nodes_and_matrices_are_read(string text, string expected) => Assert.Equal(expected, Spell(Read(text).Graph));

    [Theory]
    [InlineData("", "V", 1)]
    [InlineData("", "", 0)]
    [InlineData(null, "V", 1)]
    [InlineData(null, "", 0)]
    public void A_matrix_with_default_names_may_be_longer_than_the_sample(string? corner, string prefix, int first)
    {
        var nodes = Enumerable.Range(first, 150).ToList();
        var text = (corner is null ? "" : ",") + string.Join(',', nodes.Select(node => prefix + node)) + "\n"
            + string.Concat(nodes.Select(row => (corner is null ? "" : $"{row},") + string.Join(',', nodes.Select(column => Math.Abs(row - column) == 1 ? 1 : 0)) + "\n"));
        Assert.Equal(("matrix", 150, 149, false), Read(text).Summary is var summary ? (summary.Format, summary.Nodes, summary.Edges, summary.Directed) : default);
    }

    [Theory]
    [InlineData("1 2 3\n2 3\n3\n4 1\n", "line 3: expected two nodes")]
    [InlineData("1 2\n2 3\nEND\n", "line 3: expected two nodes")]
    [InlineData("3\n1 2\n2 3\n", "line 1: expected two nodes")]
    [InlineData(",a,b,c\na,0,NA,1\nb,1,0,1\nc,1,1,0\n", "line 2: the entry 'NA' is not a number")]
    [InlineData(",V1,V2,V3,V4\n1,0,#REF!,0,0\n2,1,0,2,0\n3,0,2,0,1\n4,0,0,1,0\n", "line 2: the entry '#REF!' is not a number")]
    [InlineData(",V1,V2,V3,V4,note\n1,0,3,0,0,x\n2,3,0,2,0,y\n3,0,2,0,1,z\n4,0,0,1,0,w\n", "looks more like a matrix")]
    [InlineData("% sym dynamic\n1 2 2 10\n", "+1 or -1")]
    [InlineData("0,1,0,0,1\n1,0,0,1,0\n0,0,1,0,0\n1,0,0,0,0\n0,0,0,0,1\n0,0,1,0,0\n", "looks more like a matrix")]
    public void What_only_resembles_them_is_refused(string text, string expected) => Assert.Contains(expected, Refusal(text));

    [Fact]
    public void A_short_log_of_contacts_with_its_times_first_is_not_read_as_times_and_people()
    {
        var text = string.Concat(Enumerable.Range(0, 24).Select(row => $"{20 * (1 + (row / 2))} {row % 7} {((row % 7) + 1 + (row % 2)) % 8}\n"));
        Assert.Contains("Use --source-column 2 --target-column 3", Refusal(text));
    }

    [Fact]
    public void A_short_list_of_layers_and_a_tree_that_starts_with_its_ids_are_asked_about()
    {
        Assert.Contains("--source-column 2 --target-column 3", Refusal(string.Concat(Enumerable.Range(0, 36).Select(row => $"{1 + (row / 12)} {row % 7} {(row % 7) + 1 + (row % 5)} 1\n"))));
        var tree = "id,parent,depth\n" + string.Concat(Enumerable.Range(1, 39).Select(node => $"{node},{(node - 1) / 2},{(int)Math.Log2(node + 1)}\n"));
        Assert.Contains("Use --source-column 1 --target-column 2", Refusal(tree));
    }

    [Fact]
    public void Users_and_films_with_the_same_numbers_are_not_merged_in_silence()
    {
        var random = new Random(1);
        var pairs = Enumerable.Range(0, 600).Select(_ => (User: random.Next(1, 31), Film: random.Next(1, 61))).Distinct();
        var text = "userId,movieId,rating,stamp\n" + string.Concat(pairs.Select(pair => $"{pair.User},{pair.Film},{random.Next(1, 6)},{random.Next(1_000_000_000, 1_100_000_000)}\n"));
        Assert.Contains("Use --source-column 1 --target-column 2 --bipartite for a two-mode graph", Refusal(text));
        Assert.Equal([30, 60], Read(text, options: "bipartite").Summary.Parts.Select(part => part.Nodes));
    }

    [Theory]
    [InlineData("userId,movieId,rating,timestamp", 5, 9000, 20)]
    [InlineData("userId,movieId,rating,timestamp", 4, 50, 6)]
    [InlineData("userId,movieId,rating,timestamp", 100, 9000, 100)]
    [InlineData("kunde,film,note,zeit", 100, 9000, 100)]
    public void The_first_reading_of_ratings_joins_users_to_films(string header, int users, int films, int each)
    {
        var random = new Random(1);
        var rows = Enumerable.Range(1, users).SelectMany(user => Enumerable.Range(0, each).Select(_ => random.Next(1, films)).Distinct().Order()
            .Select(film => $"{user},{film},{random.Next(1, 6)}.0,{random.Next(1_000_000_000, 1_100_000_000)}\n"));

        var refusal = Refusal($"{header}\n{string.Concat(rows)}");

        Assert.Contains("Use --source-column 1 --target-column 2 --bipartite for a two-mode graph", refusal);
        Assert.DoesNotContain("'rating'", refusal);
    }

    /// <summary>A header up to any bar, and then the pattern for each edge, with its row's number and a Unix time.</summary>
    private static string Table(string pattern) => (pattern.Split('|') is [var header, _] ? header : "") + string.Concat(Kite.Split("; ").Select((edge, row) => pattern.Split('|')[^1]
        .Replace("{u}", edge[..1]).Replace("{v}", edge[2..]).Replace("{n}", $"{(row * 3 % 5) + 1}").Replace("{t}", $"{1_300_000_000 + (20 * row)}")));
}
