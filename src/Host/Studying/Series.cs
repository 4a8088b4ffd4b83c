using System.Security.Cryptography;
using System.Text.Json;
using ModCsa.Actors.Checkpoints;
using ModCsa.Analysis;
using ModCsa.Options;

namespace ModCsa.Host.Studying;

/// <summary>The runs of one method on one network, with consecutive seeds from the options' own.</summary>
internal sealed record Series(string Network, Graph Graph, SearchOptions Options, int Runs)
{
    /// <summary>A hash of all that decides a run's outcome but its seed, limits included.</summary>
    public string Key { get; } = KeyOf(Graph, Options with { Seed = 0 });

    public string Method => OptionText.Of(Options.Method);

    public IEnumerable<long> Seeds => Enumerable.Range(0, Runs).Select(run => Options.Seed + run);

    public static string HashOf<T>(T value) => Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(value)))[..32];

    /// <summary>Null until a run has finished.</summary>
    public StudyRow? RowFrom(StudyJournal journal) =>
        Seeds.Select(seed => journal.Find(Key, seed)).OfType<StudyRun>().ToList() is [_, ..] runs ? new StudyRow(Options.Objective, runs) : null;

    private static string KeyOf(Graph graph, SearchOptions options)
    {
        var identity = SearchIdentity.Of(graph, options);
        var settings = OptionCatalog.All.Where(option => option.AppliesTo(options.Method)).Select(option => $"{option.Name}={option.Format(options)}");
        return HashOf<string[]>([identity.Graph, identity.Initial, identity.Fixed, .. settings.Order(StringComparer.Ordinal)]);
    }
}
