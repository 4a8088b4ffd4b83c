using System.Text.Json;
using ModCsa.Formats.Writers;
using ModCsa.Pictures;
using ModCsa.Pictures.Drawing;
using ModCsa.Pictures.Web;

namespace ModCsa.Requests.Replies;

/// <summary>What a request returns. Every front end gives it out as the same JSON, which scripts rely on, so keys are only ever added.</summary>
internal interface IReply
{
    /// <param name="arrays">Takes each partition as an array, for a front end that has the nodes already. Without it they go by name.</param>
    void WriteKeys(Utf8JsonWriter json, ArrayWriter? arrays = null);
}

/// <summary>A reply that can be drawn.</summary>
internal interface IDrawable : IReply
{
    /// <exception cref="InputException">The nodes lack an attribute that the options name.</exception>
    IDrawing Draw(PictureOptions options);
}

/// <summary>A reply as its files. They share one layout, which is made when the first of them needs it.</summary>
internal interface IDrawing
{
    /// <summary>How well the communities agree with the attribute that they were compared with, if any.</summary>
    string? Finding { get; }

    Sheet Figure();

    /// <param name="title">The graph's name.</param>
    /// <param name="command">Without one, the page does not say how to repeat it.</param>
    void WriteReport(Stream output, string title, RepeatCommand? command = null);

    /// <summary>The reply itself. GEXF has the picture's places and colours too.</summary>
    void WriteResult(Stream output, ResultFormat format);
}

internal static class ReplyJson
{
    public static void WriteJson(this IReply reply, Stream output) => ResultJson.WriteObject(output, json => reply.WriteKeys(json));
}
