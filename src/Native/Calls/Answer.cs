using System.Buffers;
using System.Text.Json;
using ModCsa.Formats.Text;
using ModCsa.Formats.Writers;
using ModCsa.Native.Memory;
using ModCsa.Requests.Replies;

namespace ModCsa.Native.Calls;

/// <summary>A reply while it is being written: its JSON, and the arrays and notes that go with it.</summary>
internal sealed class Answer
{
    private readonly ArrayBufferWriter<byte> _json = new(1 << 10);
    private readonly List<string> _notes = [];

    public Answer()
    {
        Keys = new Utf8JsonWriter(_json);
        Keys.WriteStartObject();
    }

    public Utf8JsonWriter Keys { get; }

    public List<Array> Arrays { get; } = [];

    public Status Status { get; private init; }

    public string? Error { get; private init; }

    public ReadOnlySpan<byte> Json => _json.WrittenSpan;

    public static Answer Of(Exception error)
    {
        var (status, text) = Judge(error);
        var answer = new Answer { Status = status, Error = Message.AsKeys(text).Replace("\0", "\\u0000", StringComparison.Ordinal) };
        answer.WriteError(error, text);
        return answer.Finish();
    }

    /// <summary>Says why one of several graphs has no result.</summary>
    public void WriteFailure(InputException fault)
    {
        var (status, text) = Judge(fault);
        Keys.WriteNumber("status", (int)status);
        Keys.WriteString("error", Message.AsKeys(text));
        WriteError(fault, text);
    }

    /// <summary>Adds a note to the reply as a whole.</summary>
    public void Say(string note) => _notes.Add(note);

    public void Write(IReply reply) => reply.WriteKeys(Keys, Attach);

    /// <inheritdoc cref="ArrayWriter"/>
    public void Attach(string key, Array values)
    {
        WriteReference(key, "buffer", Arrays.Count);
        Arrays.Add(values);
    }

    /// <summary>As UTF-8, with a zero after each.</summary>
    public void AttachTexts(string key, IEnumerable<string> texts) =>
        Attach(key, System.Text.Encoding.UTF8.GetBytes(string.Join('\0', texts.Append(""))));

    /// <param name="graph">The one that the value keeps in memory.</param>
    public void Hold(string key, object value, Graph graph)
    {
        const long BytesPerNode = 48, BytesPerEdge = 12;
        Hold(key, value, (BytesPerNode * graph.NodeCount) + (BytesPerEdge * graph.EdgeCount));
    }

    public void Hold(string key, object value, long bytes) => WriteReference(key, "handle", Handles.Add(value, bytes));

    public void WriteNotes(IReadOnlyList<string> notes)
    {
        if (notes.Count > 0)
        {
            Keys.WriteObjects("notes", notes, note =>
            {
                Keys.WriteBoolean("isDoubt", Notes.IsDoubt(note));
                WriteParts(Notes.WithoutMark(note));
            });
        }
    }

    public Answer Finish()
    {
        WriteNotes(_notes);
        Keys.WriteEndObject();
        Keys.Flush();
        return this;
    }

    private static (Status Status, string Text) Judge(Exception error) => error switch
    {
        InputException input => (input.IsPastLimit ? Status.TooLarge : Status.BadInput, input.Text),
        OutOfMemoryException => (Status.TooLarge,
            $"The memory ran out. Use fewer {Mention.Of("workers")}, a smaller {Mention.Of("bank-size")}, or a machine with more."),
        IOException or UnauthorizedAccessException => (Status.FileError, error.Message),
        RequestException or JsonException => (Status.BadRequest, error.Message),
        OperationCanceledException => (Status.BadInput, "The call was cancelled."),
        _ => (Status.InternalError, $"This is a fault in modcsa: {error}"),
    };

    private void WriteError(Exception error, string text)
    {
        WriteParts(text);
        Question.Of(error)?.WriteKeys(Keys, Message.AsKeys);
    }

    private void WriteReference(string key, string kind, long number)
    {
        Keys.WriteStartObject(key);
        Keys.WriteNumber(kind, number);
        Keys.WriteEndObject();
    }

    /// <summary>As the service gives a message, so that a binding spells the options in both with one function.</summary>
    private void WriteParts(string text) => Keys.WriteObjects("parts", Message.Of(text).Parts, part =>
    {
        Keys.WriteString("text", part.Text);
        Keys.WriteString("option", part.Option);
        Keys.WriteString("value", part.Value);
    });
}
