using Google.Protobuf;
using ModCsa.Actors.Wire;

namespace ModCsa.Actors.Tests.Wire;

public sealed class LinkTests
{
    private readonly Queue<Frame> outbound = new();
    private readonly Queue<Frame> inbound = new();
    private readonly Link sender;
    private readonly Link receiver;

    public LinkTests() => (sender, receiver) = (new Link(outbound.Enqueue), new Link(inbound.Enqueue));

    [Fact]
    public void Messages_of_any_size_arrive_whole_and_in_order_within_the_frame_and_window_limits()
    {
        var random = new Random(1);
        var sent = new[] { 0, 5, Link.SegmentBytes - 8, Link.SegmentBytes, 3 * Link.WindowBytes, 1 }
            .Select(size => new Request { Graph = new StoredGraph { Content = ByteString.CopyFrom(random.GetItems<byte>([1, 2, 3], size)) } }).ToList();
        sent.ForEach(sender.Send);
        var received = new List<Request>();
        while (outbound.Count > 0)
        {
            Assert.InRange(outbound.Sum(frame => frame.Segment.Data.Length), 0, Link.WindowBytes + Link.SegmentBytes);
            var bytes = outbound.Dequeue().ToByteArray();
            Assert.InRange(bytes.Length, 1, 126_000);
            if (receiver.Receive(Frame.Parser.ParseFrom(bytes).Segment) is { } message)
            {
                received.Add(Request.Parser.ParseFrom(message));
            }

            while (inbound.TryDequeue(out var acknowledgement))
            {
                sender.Receive(acknowledgement.Segment);
            }
        }

        Assert.Equal(sent, received);
    }

    [Fact]
    public void A_lost_last_message_shows_at_the_next_heartbeat()
    {
        sender.Send(new Request { Retire = true });
        outbound.Clear();
        sender.Beat();
        Assert.Throws<ProtocolException>(() => receiver.Receive(outbound.Dequeue().Segment));
    }

    [Fact]
    public void Only_unbroken_silence_ends_a_link()
    {
        for (var beat = 1; beat <= 2 * Link.SilentBeatsAllowed; beat++)
        {
            receiver.Beat();
            if (beat == Link.SilentBeatsAllowed)
            {
                sender.Beat();
                receiver.Receive(outbound.Dequeue().Segment);
            }
        }

        Assert.Throws<ProtocolException>(receiver.Beat);
    }
}
