using Google.Protobuf;
using ModCsa.Formats.Checkpoints;
using ModCsa.Graphs;
using ModCsa.Options;
using ModCsa.Plans;

namespace ModCsa.Actors.Wire;

/// <summary>The worker's end of one plan's whole searches. It remembers what the coordinator's <see cref="SearchWriter"/> does not send again.</summary>
internal sealed class SearchReader
{
    private readonly Lazy<Graph>[] _slots = new Lazy<Graph>[SearchWriter.Slots];
    private SearchOptions _settings = new();

    public static SearchesReply Write(long number, IEnumerable<PlannedResult> results, TimeSpan duration) => new()
    {
        Number = number,
        Results = { results.Select(result => UnsafeByteOperations.UnsafeWrap(StoredResult.Of(result, seed: 0).Encode())) },
        Microseconds = (ulong)duration.TotalMicroseconds,
    };

    /// <summary>Call it in the order of the messages. The graphs are decoded later, by the thread that takes the searches.</summary>
    public IEnumerable<PlannedSearch> Read(SearchesRequest request) => request.Searches.Select(Read).ToList().Select(build => build());

    private Func<PlannedSearch> Read(WholeSearch message)
    {
        if (message.Source is { IsEmpty: false } bytes)
        {
            _slots[message.Slot] = new(() => GraphCodec.Decode(bytes.Span));
        }

        if (message.Options.Count > 0)
        {
            _settings = OptionCatalog.Resolve(message.Options.Select(option => new Setting(option.Key, option.Value, "the coordinator")));
        }

        var source = _slots[message.Slot];
        var options = _settings with
        {
            Seed = message.Seed,
            InitialLabels = [.. message.Initial.Select(labels => labels.Values.ToArray())],
            FixedLabels = message.Fixed?.Values.ToArray(),
            PreviousLabels = message.Previous?.Values.ToArray(),
        };
        return () => new PlannedSearch(GraphRecipe.Read(source.Value, message.Recipe.Span), options)
        {
            KeepsLabels = message.KeepsLabels,
            KeepsBank = message.KeepsBank,
        };
    }
}
