using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Checkpoints.Migrations;

/// <summary>
/// Finds the options with which today's reader gives what an earlier release read from the same files. That release kept only
/// digests, so readings are tried, those with the fewest options first: the answers to the reader's own questions, each option
/// that changes which nodes there are, and then, wherever the nodes may be right, each option that leaves them as they are.
/// </summary>
internal static class EarlierReading
{
    // Each try reads the whole file.
    private const int MostTries = 100;

    private static readonly string[] OfEdges = ["directed", "undirected", "unweighted", "duplicates", "decimal", "diagonal"];

    // Release 0.1.0 took a table's first columns as they came.
    private static readonly Reading[] NodeChoices =
    [
        Choice(("source-column", "1"), ("target-column", "2")),
        Choice(("format", "edgelist")),
        Choice(("format", "matrix")),
        .. ChoicesOf(name => name != "format" && !OfEdges.Contains(name)),
    ];

    private static readonly Reading[] EdgeChoices =
    [
        .. ChoicesOf(OfEdges.Contains),
        Choice(("layer-order", "name")),
        Choice(("weight-column", "3")),
        Choice(("community-column", "2")),
        Choice(("community-column", "community")),
    ];

    /// <summary>What to add to the given options, which may be nothing, and the inputs that it gives. Null if no reading matches.</summary>
    /// <param name="read">Throws an <see cref="InputException"/> for a reading that the files do not allow.</param>
    /// <param name="nodes">How many the graph had, if that is known. It saves most of the tries on another graph.</param>
    /// <param name="onlyOffered">Tries only what the reader offers its users, and nothing that would repeat a misreading.</param>
    public static (Reading Added, InputsFile Inputs)? Find(
        ReadOptions given, Func<ReadOptions, InputsFile> read, Func<InputsFile, bool> matches, int? nodes = null, bool onlyOffered = false)
    {
        var waiting = new PriorityQueue<ReadOptions, (int Rank, int Order)>([(given, (0, 0))]);
        HashSet<ReadOptions> queued = [given];
        HashSet<string> graphs = [];
        for (var tries = 0; tries < MostTries && waiting.TryDequeue(out var options, out var place); tries++)
        {
            try
            {
                var inputs = read(options);
                if (matches(inputs))
                {
                    return (new Reading("the earlier reading", [.. options.Describe().Except(given.Describe())]), inputs);
                }

                if (inputs.Graph.NodeCount == (nodes ?? inputs.Graph.NodeCount) && graphs.Add(GraphCodec.Hash(inputs.Graph)))
                {
                    Queue(options, onlyOffered ? [Choice(("diagonal", "keep"))] : EdgeChoices, place.Rank + 1);
                }
            }
            catch (InputException refusal)
            {
                // Reading needs an answer, so an answer does not count as a further option.
                Queue(options, Question.Of(refusal)?.Readings ?? [], place.Rank);
            }

            if (place.Rank == 0 && !onlyOffered)
            {
                Queue(options, NodeChoices, rank: 1);
            }
        }

        return null;

        void Queue(ReadOptions options, IEnumerable<Reading> readings, int rank)
        {
            foreach (var reading in readings)
            {
                var next = reading.Options.Aggregate(options, (sum, option) => sum.With(option.Key, option.Value));
                var overrides = options.Describe().Except(next.Describe()).Any();
                if (!overrides && queued.Add(next))
                {
                    waiting.Enqueue(next, (rank, queued.Count));
                }
            }
        }
    }

    private static Reading Choice(params (string Name, string Value)[] options) => new("", options);

    /// <summary>Each switch, and each value of an option that lists its values.</summary>
    private static IEnumerable<Reading> ChoicesOf(Func<string, bool> isWanted) =>
        from option in ReadOptions.Definitions
        where isWanted(option.Name) && (option.IsFlag || option.ValueName!.Contains('|'))
        from value in option.ValueName?.Split('|') ?? ["true"]
        select Choice((option.Name, value));
}
