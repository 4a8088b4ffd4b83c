using ModCsa.Requests.Replies;

namespace ModCsa.Native.Calls;

/// <summary>What the handle <c>reply</c> stands for: all that is needed to write a result's files later.</summary>
internal sealed record HeldReply(Network Network, Func<IDrawable> Restore);
