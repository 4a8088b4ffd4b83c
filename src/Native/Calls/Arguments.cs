using System.Text;
using System.Text.Json;
using ModCsa.Formats.Columns;
using ModCsa.Native.Memory;
using Buffer = ModCsa.Native.Memory.Buffer;

namespace ModCsa.Native.Calls;

/// <summary>One value of a request's JSON, with the buffers that it may refer to. A key that is null counts as absent.</summary>
/// <param name="key">What the request calls the value, for an error. It is null for the whole request.</param>
internal sealed class Arguments(JsonElement json, Buffer[] buffers, string? key = null)
{
    public string Text => Expect(JsonValueKind.String).GetString()!;

    public JsonElement Json => json;

    public long Whole => Expect(JsonValueKind.Number).TryGetInt64(out var number) ? number : throw Fault("must be a whole number");

    public IEnumerable<Arguments> Items => Expect(JsonValueKind.Array).EnumerateArray().Select(item => new Arguments(item, buffers, key));

    /// <summary>An object whose values are all text.</summary>
    public IEnumerable<KeyValuePair<string, string>> Texts =>
        Expect(JsonValueKind.Object).EnumerateObject().Select(pair => KeyValuePair.Create(pair.Name, this[pair.Name].Text));

    public ReadOnlyMemory<byte> Bytes => Buffer.As<byte>(BufferType.Bytes);

    public ReadOnlyMemory<int> Ints => Buffer.As<int>(BufferType.Int32);

    public ReadOnlyMemory<double> Reals => Buffer.As<double>(BufferType.Float64);

    /// <summary>A buffer of any type of number.</summary>
    public TypedColumn Numbers => Buffer.Type switch
    {
        BufferType.Bool => new TruthColumn(Buffer.As<byte>(BufferType.Bool)),
        BufferType.Int32 => new WholeColumn<int>(Ints),
        BufferType.Int64 => new WholeColumn<long>(Buffer.As<long>(BufferType.Int64)),
        BufferType.Float32 => new RealColumn<float>(Buffer.As<float>(BufferType.Float32)),
        _ => new RealColumn<double>(Reals),
    };

    /// <summary>A buffer of UTF-8 with a zero after each text.</summary>
    public string[] PackedTexts => Bytes.Span is [] or [.., 0] && System.Text.Unicode.Utf8.IsValid(Bytes.Span)
        ? Encoding.UTF8.GetString(Bytes.Span).Split('\0')[..^1]
        : throw Fault("must be UTF-8 with a zero after each text");

    private Buffer Buffer => this["buffer"].Whole is >= 0 and var index && index < buffers.Length
        ? buffers[index]
        : throw Fault("refers to a buffer that was not given");

    public Arguments this[string name] => Optional(name) ?? throw Fault($"lacks '{name}'");

    public Arguments? Optional(string name) =>
        Expect(JsonValueKind.Object).TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null
            ? new Arguments(value, buffers, name)
            : null;

    public bool IsOn(string name) => Optional(name) is { } value && value.Is(JsonValueKind.True);

    /// <summary>A list that may be absent.</summary>
    public List<T> List<T>(string name, Func<Arguments, T> convert) => [.. Optional(name)?.Items.Select(convert) ?? []];

    public T Held<T>() => Handles.Find<T>(this["handle"].Whole);

    public RequestException Fault(string fault) => new(key is null ? $"The request {fault}." : $"In the request, '{key}' {fault}.");

    private bool Is(JsonValueKind kind) => json.ValueKind == kind;

    private JsonElement Expect(JsonValueKind kind) => Is(kind) ? json : throw Fault($"must be of the kind {kind}");
}
