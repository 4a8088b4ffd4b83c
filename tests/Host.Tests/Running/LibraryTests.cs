namespace ModCsa.Host.Tests.Running;

/// <summary>The library's files and checkpoints, against the command's.</summary>
public sealed class LibraryTests : RunTest
{
    private static readonly string LesMiserables = Tool.Example("lesmis.edges");

    [Fact]
    public async Task Its_files_are_the_commands()
    {
        (await RunAsync(LesMiserables, "--unweighted", "--max-trials", "20", "-o", Folder["theirs.gexf"], "--figure", Folder["theirs.svg"])).Succeeded();

        var result = Network.Read(LesMiserables, [new("unweighted", "true")]).Find(new SearchOptions { MaxTrials = 20 });
        result.Save(Folder["ours.gexf"]);
        result.SaveFigure(Folder["ours.svg"]);
        result.SaveReport(Folder["ours.html"]);

        Assert.Equal(File.ReadAllText(Folder["theirs.gexf"]), File.ReadAllText(Folder["ours.gexf"]));
        Assert.Equal(File.ReadAllText(Folder["theirs.svg"]), File.ReadAllText(Folder["ours.svg"]));
        Assert.Contains("Valjean", File.ReadAllText(Folder["ours.html"]));
    }

    [Fact]
    public async Task Its_checkpoint_resumes_in_the_library_and_in_the_command()
    {
        var network = Network.Of(Network.Read(LesMiserables).Graph);
        network.Find(new SearchOptions { Seed = 3, MaxTrials = 10 }, Folder["saved"]);

        var resumed = network.Find(new SearchOptions { Seed = 3, MaxTrials = 30 }, Folder["saved"]);
        var further = await RunAsync("--checkpoint", Folder["saved"], "--max-trials", "50", "--json");

        var whole = Communities.Find(network.Graph, new SearchOptions { Seed = 3, MaxTrials = 30 });
        Assert.Equal((whole.Score, whole.Evaluations), (resumed.Search.Score, resumed.Search.Evaluations));
        Assert.Equal((3, 50), (further.Json.GetProperty("seed").GetInt32(), further.Json.GetProperty("trials").GetInt32()));
        Assert.Throws<InputException>(() => network.Find(new SearchOptions { Seed = 4 }, Folder["saved"]));
    }

    [Fact]
    public void It_never_overwrites_its_input()
    {
        var path = Folder.Write("g.tsv", "a\tb\n");
        var network = Network.Read(path);

        Assert.Throws<InputException>(() => network.Find(checkpointPath: path));
        Assert.Throws<InputException>(() => network.Find().Save(path));
        Assert.Equal("a\tb\n", File.ReadAllText(path));
    }

    [Fact]
    public void A_question_names_the_option_that_answers_it()
    {
        var path = Folder.Write("g.csv", "source,target,weight\na,b,1\nb,a,5\n");

        Assert.Contains("Use Directed for", Assert.Throws<InputException>(() => Network.Read(path)).Message);
        Assert.Equal(2, Network.Read(path, [new("Directed", "true")]).Graph.EdgeCount);
    }
}
