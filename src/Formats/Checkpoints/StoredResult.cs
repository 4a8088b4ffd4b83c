using System.Text.Json;
using System.Text.Json.Serialization;
using ModCsa.Analysis;
using ModCsa.Bounds;
using ModCsa.Plans;

namespace ModCsa.Formats.Checkpoints;

/// <summary>
/// A <see cref="PlannedResult"/> as JSON, in a journal and between machines. Journals of every release hold these names,
/// so they are only ever added to. Those in the constructor are all that releases 0.1.0 and 0.2.0 wrote.
/// </summary>
internal sealed record StoredResult(
    long Seed, double? Score, int Communities, string StopReason, long Trials, long Evaluations, int CycleOfBest,
    double Seconds, double SecondsToBest, double? CpuSecondsToBest, IReadOnlyList<Improvement> Improvements)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool StillImproving { get; init; }

    /// <summary>As 7-bit varints.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public byte[]? Labels { get; init; }

    /// <summary>As in a checkpoint.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public byte[]? History { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public byte[]? State { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? Refusal { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsPastLimit { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public EndedProof? Proof { get; init; }

    public static StoredResult Of(PlannedResult result, long seed) => new(
        seed, result.Score, result.Communities, JsonNamingPolicy.CamelCase.ConvertName(result.StopReason.ToString()), result.Trials, result.Evaluations,
        result.CycleOfBest, result.Elapsed.TotalSeconds, result.ElapsedToBest.TotalSeconds, result.CpuToBest?.TotalSeconds, result.Improvements)
    {
        StillImproving = result.StillImproving,
        Labels = result.Labels.Length == 0 ? null : Pack(result.Labels, static (writer, label) => writer.Write7BitEncodedInt(label)),
        History = result.History.Count == 0 ? null : Pack(result.History, CheckpointFormat.WritePoint),
        State = result.State?.Value,
        Proof = result.Proof,
        Refusal = result.Refusal?.Text,
        IsPastLimit = result.Refusal is { IsPastLimit: true },
    };

    /// <exception cref="InvalidDataException">The bytes are not those of <see cref="Encode"/>.</exception>
    public static PlannedResult Decode(ReadOnlySpan<byte> json)
    {
        try
        {
            return (JsonSerializer.Deserialize(json, JournalJson.Default.StoredResult) ?? throw new JsonException()).ToResult();
        }
        catch (JsonException cause)
        {
            throw new InvalidDataException("It is malformed.", cause);
        }
    }

    public byte[] Encode() => JsonSerializer.SerializeToUtf8Bytes(this, JournalJson.Default.StoredResult);

    /// <exception cref="InvalidDataException">Some value is impossible.</exception>
    public PlannedResult ToResult()
    {
        try
        {
            return new PlannedResult
            {
                Score = Score,
                Labels = Unpack(Labels, static reader => reader.Read7BitEncodedInt()),
                Communities = Communities,
                StopReason = Enum.Parse<StopReason>(StopReason, ignoreCase: true),
                StillImproving = StillImproving,
                Trials = Trials,
                Evaluations = Evaluations,
                CycleOfBest = CycleOfBest,
                Elapsed = TimeOf(Seconds),
                ElapsedToBest = TimeOf(SecondsToBest),
                CpuToBest = CpuSecondsToBest is { } seconds ? TimeOf(seconds) : null,
                Improvements = Improvements.Contains(null) ? throw new FormatException() : Improvements,
                History = Unpack(History, CheckpointFormat.ReadPoint),
                State = State is null ? null : new(State),
                Proof = Proof,
                Refusal = Refusal is null ? null : new InputException(Refusal) { IsPastLimit = IsPastLimit },
            };
        }
        catch (Exception cause) when (cause is IOException or FormatException or ArgumentException or OverflowException)
        {
            throw new InvalidDataException("It is malformed.", cause);
        }
    }

    // Rounded, so that the ticks come back exactly.
    private static TimeSpan TimeOf(double seconds) => new(checked((long)Math.Round(seconds * TimeSpan.TicksPerSecond)));

    private static byte[] Pack<T>(IReadOnlyList<T> items, Action<BinaryWriter, T> write)
    {
        using var bytes = new MemoryStream(items.Count);
        using var writer = new BinaryWriter(bytes);
        for (var index = 0; index < items.Count; index++)
        {
            write(writer, items[index]);
        }

        return bytes.ToArray();
    }

    private static T[] Unpack<T>(byte[]? bytes, Func<BinaryReader, T> read)
    {
        var items = new List<T>();
        using var reader = new BinaryReader(new MemoryStream(bytes ?? []));
        while (reader.BaseStream.Position < reader.BaseStream.Length)
        {
            items.Add(read(reader));
        }

        return [.. items];
    }
}

/// <summary>One line of a journal.</summary>
/// <param name="Key">As <see cref="SearchKey"/> gives it, for every seed alike.</param>
/// <param name="Release">The first one did not write its number.</param>
internal sealed record JournalLine(string Key, StoredResult Run, string Release = "0.1.0")
{
    /// <summary>Null if the line is damaged.</summary>
    public static JournalLine? Parse(ReadOnlySpan<byte> text)
    {
        try
        {
            var line = JsonSerializer.Deserialize(text, JournalJson.Default.JournalLine);
            _ = line?.Run.ToResult();
            return line;
        }
        catch (Exception cause) when (cause is JsonException or InvalidDataException)
        {
            return null;
        }
    }

    public byte[] Encode() => [.. JsonSerializer.SerializeToUtf8Bytes(this, JournalJson.Default.JournalLine), (byte)'\n'];
}

[JsonSerializable(typeof(JournalLine))]
[JsonSerializable(typeof(string[]))]
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
internal sealed partial class JournalJson : JsonSerializerContext;
