using System.Security.Cryptography;
using System.Text.Json;
using ModCsa.Graphs;
using ModCsa.Options;
using ModCsa.Plans;

namespace ModCsa.Formats.Checkpoints;

/// <summary>
/// Names a search in a journal by a hash of all that was asked of it but the seed, limits included. The same request has the
/// same key in every release, although settings come, go and get new defaults: one left at its default is spelled as release 0.1.0 had it.
/// </summary>
internal sealed class SearchKey
{
    private static readonly string[] AlwaysSpelled = ["objective", "resolution", "method", "seed", "time-limit", "max-trials", "target"];

    // Part of the journal's format. These never follow the defaults of today.
    private static readonly Dictionary<Method, string> FirstDefaults = new()
    {
        [Method.Csa] = """
            cycles=0 patience=50 patience-limit=300000000 work-limit=4000000000 width=16 distance=vi distance-sample=1024 bank-size=6 expansion=8
            bank-limit=48 rounds=2 seeds=1 overlap=true isolate=true core-crossovers=2 crossovers=1 mutations=1 cores-only-above=10000 donors=6
            core-steps=150 deep-cores=0.6 core-cycles=10 core-heat=0.6 first-bank-share=0.3 copy-least=0.01 copy-most=0.4 d-cut-start=0.5 d-cut-end=0.2
            d-cut-ratio=0.98 quench-cycles=2 heat=0.22 merge-leaves=true
            """,
        [Method.Paper] = """
            cycles=2 patience=0 patience-limit=300000000 work-limit=0 width=750 distance=vi distance-sample=0 bank-size=50 expansion=50 bank-limit=1000
            rounds=2 seeds=30 overlap=false isolate=false core-crossovers=0 crossovers=20 mutations=5 cores-only-above=10000 donors=6 core-steps=150
            deep-cores=0.6 core-cycles=10 core-heat=0.6 first-bank-share=0.5 copy-least=0.01 copy-most=0.4 d-cut-start=0.5 d-cut-end=0.2
            d-cut-ratio=0.99 quench-cycles=0 heat=0.22 merge-leaves=false
            """,
        [Method.Sa] = """
            cooling=0.995 start-temperature=0.5 end-temperature=0.001 frozen-temperatures=25 split-temperatures=8
            """,
    };

    // A search mostly shares its stored graph or its settings with the one before it.
    private (Graph Graph, string Hash)? _lastGraph;
    private (SearchOptions Options, string[] Spelled)? _lastSettings;

    public static string HashOf(string[] parts) =>
        Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(parts, JournalJson.Default.StringArray)))[..32];

    public static string Of(Graph graph, SearchOptions options) => new SearchKey().Of(new PlannedSearch(new StoredGraph(graph), options));

    public static IEnumerable<string> Settings(SearchOptions options, IEnumerable<Option> catalogue)
    {
        var defaults = new SearchOptions { Method = options.Method };
        var spelled = FirstDefaults.GetValueOrDefault(options.Method, "").Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Select(setting => setting.Split('=')).ToDictionary(setting => setting[0], string? (setting) => setting[1]);
        foreach (var option in catalogue.Where(option => option.AppliesTo(options.Method)))
        {
            var text = option.Format(options);
            if (AlwaysSpelled.Contains(option.Name))
            {
                spelled[option.Name] = text;
            }
            else if (text != option.Format(defaults))
            {
                // Asking for what used to be the default is not asking for today's.
                spelled[option.Name] = spelled.GetValueOrDefault(option.Name) == text ? $"{text} (given)" : text;
            }
        }

        return spelled.Select(setting => $"{setting.Key}={setting.Value}").Order(StringComparer.Ordinal);
    }

    public string Of(PlannedSearch search)
    {
        var (source, settings) = (search.Recipe.Source, search.Settings());
        _lastGraph = _lastGraph?.Graph == source ? _lastGraph : (source, GraphCodec.Hash(source));
        _lastSettings = _lastSettings?.Options == settings ? _lastSettings : (settings, [.. Settings(settings, OptionCatalog.All)]);
        var (initial, groups) = search.GivenLabels();
        var graph = _lastGraph.Value.Hash + Convert.ToBase64String(search.Recipe.Write());
        var starts = SearchIdentity.HashStarts(initial, search.PreviousLabels(), search.Options.PreviousSublevels);
        return HashOf([graph, starts, SearchIdentity.Hash(groups is null ? [] : [groups]), .. _lastSettings.Value.Spelled]);
    }
}
