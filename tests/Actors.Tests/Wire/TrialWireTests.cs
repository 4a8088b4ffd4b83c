using Google.Protobuf;
using ModCsa.Actors.Wire;
using ModCsa.Kernel;
using ModCsa.Searching;

namespace ModCsa.Actors.Tests.Wire;

public sealed class TrialWireTests
{
    private const int Size = 2000;

    private readonly TrialWriter _writer = new(Size);
    private readonly TrialReader _reader = new(Size);

    [Fact]
    public void A_trial_arrives_the_same_through_any_churn_of_the_parent_cache()
    {
        var random = new Random(1);
        var partitions = Enumerable.Range(1, 2 * TrialWriter.MaxSlots).Select(Split).ToArray();
        for (var number = 0; number < 2000; number++)
        {
            var (kind, parents) = (random.GetItems(Enum.GetValues<TrialKind>(), 1)[0], random.GetItems(partitions, number % 8));
            var trial = kind == TrialKind.Anneal
                ? new AnnealTrial(number, parents, random.NextDouble())
                : new Trial(number, kind, parents) { Batch = number / 4, Floor = random.NextDouble() };
            var arrived = _reader.Read(TrialRequest.Parser.ParseFrom(_writer.Write(trial).ToByteArray()));
            Assert.Equal(trial, arrived with { Parents = trial.Parents });
            Assert.Equal(trial.Parents.Select(parent => (parent.Hash, parent.Quality)), arrived.Parents.Select(parent => (parent.Hash, parent.Quality)));
        }
    }

    [Fact]
    public void Parents_travel_once()
    {
        var trial = new Trial(1, TrialKind.CoreCrossover, [Split(1), Split(2), Split(3)]);
        Assert.InRange(_writer.Write(trial).CalculateSize(), 3 * Size, 4 * Size);
        Assert.InRange(_writer.Write(trial).CalculateSize(), 1, 50);
    }

    [Fact]
    public void A_result_arrives_the_same()
    {
        var result = new TrialResult(7, Split(9), 1L << 40, 12, Interrupted: true);
        var arrived = _writer.Read(TrialReply.Parser.ParseFrom(TrialReader.Write(result, TimeSpan.Zero).ToByteArray()));
        Assert.Equal(result, arrived with { Partition = result.Partition });
        Assert.Equal((result.Partition!.Hash, 9), (arrived.Partition!.Hash, arrived.Partition.Quality));
    }

    [Fact]
    public void A_malformed_result_is_refused()
    {
        Action<TrialReply>[] faults =
        [
            reply => reply.Work = -1,
            reply => reply.Partition.Quality = double.NaN,
            reply => reply.Partition.Labels = ByteString.CopyFrom(new byte[Size - 1]),
            reply => reply.Partition.Labels = ByteString.CopyFrom([.. Enumerable.Repeat((byte)200, Size)]),
        ];
        Assert.All(faults, fault =>
        {
            var reply = TrialReader.Write(new TrialResult(7, Split(9), 1, 1, false), TimeSpan.Zero);
            fault(reply);
            Assert.Throws<InvalidDataException>(() => _writer.Read(reply));
        });
    }

    private static Partition Split(int at) => Partition.Of([.. Enumerable.Range(0, Size).Select(node => node < at ? 0 : 1)], 2, at);
}
