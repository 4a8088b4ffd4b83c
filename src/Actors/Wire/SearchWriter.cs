using System.Runtime.CompilerServices;
using Google.Protobuf;
using ModCsa.Formats.Checkpoints;
using ModCsa.Graphs;
using ModCsa.Options;
using ModCsa.Plans;

namespace ModCsa.Actors.Wire;

/// <summary>
/// The coordinator's end of one plan's whole searches to one worker. It mirrors what the worker's <see cref="SearchReader"/> remembers:
/// the last few stored graphs, and the last search's settings. Messages arrive in order, so neither is sent again.
/// </summary>
internal sealed class SearchWriter
{
    public const int Slots = 8;

    // A graph of this size is there for many searches, so its bytes are kept for the other machines.
    private const int SharedEdges = 25_000;

    private static readonly ConditionalWeakTable<Graph, byte[]> Encoded = [];

    private readonly Graph?[] _slots = new Graph?[Slots];
    private int _nextSlot;
    private SearchOptions? _settings;

    /// <summary>Checks what can be checked without building a graph: a stored graph's labels must fit it, and have the score that is claimed.</summary>
    /// <exception cref="InvalidDataException">The reply is not an answer to these searches.</exception>
    public static List<PlannedResult> Read(SearchesReply reply, IEnumerable<PlannedSearch> searches)
    {
        List<PlannedResult> results = [.. reply.Results.Select(result => StoredResult.Decode(result.Span))];
        if (results.Count != searches.Count())
        {
            throw new InvalidDataException("it has another number of results than there were searches");
        }

        foreach (var (search, result) in searches.Zip(results).Where(pair => pair.Second is { Refusal: null, IsCutShort: false } or { Trials: > 0 }))
        {
            if (!result.Answers(search) || (search is { Recipe: Plans.StoredGraph, KeepsLabels: true } && !HasItsScore(search, result)))
            {
                throw new InvalidDataException("a partition does not have the score that it claims");
            }
        }

        return results;
    }

    public SearchesRequest Write(long number, IEnumerable<PlannedSearch> searches) => new() { Number = number, Searches = { searches.Select(Write) } };

    private static bool HasItsScore(PlannedSearch search, PlannedResult result)
    {
        var (graph, options, labels) = (search.Recipe.Source, search.Options, result.Labels);
        if (labels.Length != (options.Definition.GroupsEdges ? graph.EdgeCount : graph.NodeCount)
            || labels.AsSpan().ContainsAnyExceptInRange(0, labels.Length - 1))
        {
            return false;
        }

        // A score is worked out with this machine's logarithms, whose last digits may differ.
        var score = options.Criterion.Score(graph, labels);
        return score == result.Score || Math.Abs(score - result.Score ?? double.NaN) <= 1e-9 * Math.Max(1, Math.Abs(score ?? 0));
    }

    private WholeSearch Write(PlannedSearch search)
    {
        var (initial, groups) = search.GivenLabels();
        var message = new WholeSearch
        {
            Recipe = UnsafeByteOperations.UnsafeWrap(search.Recipe.Write()),
            Seed = search.Options.Seed,
            Initial = { initial.Select(labels => new Labels { Values = { labels } }) },
            Fixed = groups is null ? null : new Labels { Values = { groups } },
            Previous = search.PreviousLabels() is { } previous ? new Labels { Values = { previous } } : null,
            KeepsLabels = search.KeepsLabels,
            KeepsBank = search.KeepsBank,
        };
        WriteSource(search.Recipe.Source, message);
        if (search.Settings() is var settings && settings != _settings)
        {
            _settings = settings;
            foreach (var option in OptionCatalog.All.Where(option => option.AppliesTo(settings.Method)))
            {
                if (option.Format(settings) is { } text)
                {
                    message.Options.Add(option.Name, text);
                }
            }
        }

        return message;
    }

    private void WriteSource(Graph source, WholeSearch message)
    {
        var slot = Array.IndexOf(_slots, source);
        if (slot < 0)
        {
            slot = _nextSlot;
            _nextSlot = (slot + 1) % Slots;
            _slots[slot] = source;
            var bytes = source.EdgeCount < SharedEdges ? GraphCodec.Encode(source) : Encoded.GetValue(source, GraphCodec.Encode);
            message.Source = UnsafeByteOperations.UnsafeWrap(bytes);
        }

        message.Slot = (uint)slot;
    }
}
