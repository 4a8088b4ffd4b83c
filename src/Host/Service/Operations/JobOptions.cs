using System.Text.Json;
using ModCsa.Formats;
using ModCsa.Options;
using ModCsa.Pictures;
using ModCsa.Requests.Replies;

namespace ModCsa.Host.Service.Operations;

/// <summary>
/// A job's options: the search and input options of its command, in camel case. Only names in those two catalogues, an
/// operation's own and those of pictures get through, and none is for a path or for Akka.
/// </summary>
internal sealed class JobOptions(IReadOnlyDictionary<string, string> values)
{
    public const int MaxJsonBytes = 64 << 10;

    /// <summary>They choose what the job's pictures show, unless a download chooses otherwise. The search does not see them.</summary>
    public static readonly IReadOnlyList<(string Name, string Description)> PictureFields =
    [
        ("label", "The attribute that names the nodes in a figure, a report or GEXF."),
        ("annotate", "The attribute by which each community's make-up is shown. Add :classes or :quantity to say how to read numbers."),
    ];

    private static readonly HashSet<string> Keys =
    [
        .. PictureFields.Select(field => field.Name),
        .. OptionCatalog.All.Select(option => KeyOf(option.Name)),
        .. OptionCatalog.All.SelectMany(option => (option.Methods ?? []).Select(method => KeyOf(NameFor(method, option)))),
        .. ReadOptions.Definitions.Select(option => KeyOf(option.Name)),
        .. Operation.All.SelectMany(operation => operation.OwnOptions).Select(option => KeyOf(option.Name)),
    ];

    public static JobOptions None { get; } = new(new Dictionary<string, string>());

    /// <summary>The options that only say where a search ends, which an extension may replace.</summary>
    public static IReadOnlyList<Option> Limits { get; } = [.. OptionCatalog.All.Where(option => option.IsLimit)];

    /// <summary>The limits, and a proof's time.</summary>
    public static IReadOnlyList<Option> Extendable { get; } = [.. Limits, OptionCatalog.Find("prove")!];

    public bool HasLimit => Limits.Any(option => values.ContainsKey(KeyOf(option.Name)));

    public IReadOnlyDictionary<string, string> Values => values;

    public string? GroupColumn => values.GetValueOrDefault(KeyOf(BatchOperation.GroupColumn));

    public PictureOptions Pictures => new(values.GetValueOrDefault("label"), values.GetValueOrDefault("annotate"));

    public static string KeyOf(string name) => Mention.Joined(name);

    /// <summary>A parameter for one of a study's methods alone, as in <c>paper.bank-size</c>.</summary>
    public static string NameFor(Method method, Option option) => $"{OptionText.Of(method)}.{option.Name}";

    /// <summary>Reads a JSON object. No text at all means no options.</summary>
    public static async Task<JobOptions> ReadAsync(Stream body, CancellationToken aborted)
    {
        var json = new byte[MaxJsonBytes + 1];
        var length = await body.ReadAtLeastAsync(json, json.Length, throwOnEndOfStream: false, aborted);
        try
        {
            return length == 0 ? None
                : length <= MaxJsonBytes ? Parse(JsonSerializer.Deserialize<JsonElement>(json.AsSpan(0, length)))
                : throw new InputException($"The options are longer than {MaxJsonBytes} bytes.");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException($"The options are not valid JSON: {error.Message}", error);
        }
    }

    /// <summary>What a job keeps of its resolved options: everything but the limits.</summary>
    /// <param name="searches">One for each method.</param>
    public static Dictionary<string, string> Freeze(IReadOnlyList<SearchOptions> searches)
    {
        var frozen = new Dictionary<string, string>();
        foreach (var search in searches)
        {
            foreach (var option in OptionCatalog.All.Except(Limits).Where(option => option.AppliesTo(search.Method)))
            {
                if (option.Format(search) is { } text)
                {
                    frozen.TryAdd(searches.Count > 1 && option.Methods is not null ? NameFor(search.Method, option) : option.Name, text);
                }
            }
        }

        return frozen;
    }

    /// <summary>All but those for reading, each after any that it overrides: the frozen ones, the given ones, then those given for one method.</summary>
    public List<Setting> SearchSettings(IReadOnlyDictionary<string, string>? frozen = null) =>
    [
        .. (frozen ?? None.Values).Select(pair => SettingOf(pair.Key, pair.Value)),
        .. Settings().Where(setting => !ReadOptions.Defines(setting.Name)).OrderBy(setting => setting.Name.Contains('.')),
    ];

    /// <summary>Those of a single search.</summary>
    public SearchOptions Search(IReadOnlyDictionary<string, string>? frozen = null) => OptionCatalog.Resolve(SearchSettings(frozen));

    public ReadOptions Input()
    {
        var given = Settings().Where(setting => ReadOptions.Defines(setting.Name)).ToList();
        return given.Count(setting => setting.Name is "directed" or "undirected" && OptionText.ParseSwitch(setting.Text) == true) < 2
            ? given.Aggregate(new ReadOptions(), (options, setting) => options.With(setting.Name, setting.Text, setting.Origin))
            : throw new InputException($"{Mention.Of("directed")} and {Mention.Of("undirected")} contradict each other. Give one of them.");
    }

    /// <summary>These options, with those given in the place of their own.</summary>
    public JobOptions With(JobOptions given) => new(given.Values.UnionBy(values, option => option.Key).ToDictionary());

    /// <summary>These options with all their limits replaced. With no new limit, the old ones stay. A job with a proof may get a new time for it.</summary>
    public JobOptions Extended(JobOptions limits)
    {
        var keys = Limits.Select(option => KeyOf(option.Name)).ToList();
        if (limits.Values.Keys.Except(values.ContainsKey("prove") ? [.. keys, "prove"] : keys).FirstOrDefault() is { } other)
        {
            throw new InputException(
                $"An extension cannot change {Mention.Of(Message.NameOf(other))}, only the limits: {string.Join(", ", Limits.Select(option => Mention.Of(option.Name)))}.");
        }

        return new JobOptions(values.Where(pair => !limits.HasLimit || !keys.Contains(pair.Key)).ToDictionary()).With(limits);
    }

    private IEnumerable<Setting> Settings() => values
        .Where(pair => !PictureFields.Any(field => field.Name == pair.Key))
        .Select(pair => SettingOf(Message.NameOf(pair.Key), pair.Value));

    private static Setting SettingOf(string name, string text) => new(name, text, Mention.Of(name));

    private static JobOptions Parse(JsonElement json)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            throw new InputException("""The options must be a JSON object, such as {"seed": 7, "timeLimit": "30s"}.""");
        }

        var values = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (var option in json.EnumerateObject())
        {
            var key = Keys.Contains(option.Name) ? option.Name : throw Unknown(option.Name);
            var text = option.Value.ValueKind switch
            {
                JsonValueKind.Null => null,
                JsonValueKind.String => option.Value.GetString(),
                JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => option.Value.GetRawText(),
                _ => throw new InputException($"{key}: expected a string, a number, true or false."),
            };
            if (text is not null && !values.TryAdd(key, text))
            {
                throw new InputException($"{key} is given twice.");
            }
        }

        return new JobOptions(values);
    }

    private static InputException Unknown(string key)
    {
        var advice = key is "initial" or "fixed" or "nodes" or "previous" ? $"Upload that as a file, in a part named '{key}'."
            : key is "previousJob" ? $"Send the job's id in a part named '{key}'."
            : Suggestion.Nearest(key, Keys) is { } meant ? $"Did you mean '{meant}'?"
            : "The options are listed in /openapi/v1.json.";
        return new InputException($"Unknown option {Printable.Quote(key)}. {advice}");
    }
}
