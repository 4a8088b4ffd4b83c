using ModCsa.Options;

namespace ModCsa.Formats.Checkpoints;

/// <summary>A <see cref="PreviousPartition"/> as the last part of an <see cref="InputsFile"/>. Each list follows its count, and numbers are varints.</summary>
internal static class PreviousCodec
{
    /// <summary>The next number; the labels; and for each level its nodes' numbers, its departures and its paths.</summary>
    public static void Write(BinaryWriter writer, PreviousPartition previous)
    {
        writer.Write7BitEncodedInt(previous.NextNumber);
        ByNumber(previous.Labels, writer.Write);
        Many(previous.Levels, level =>
        {
            Numbers(level.Numbers);
            ByNumber(level.Departed, writer.Write7BitEncodedInt);
            ByNumber(level.Paths, Numbers);
        });

        void Numbers(int[] numbers) => Many(numbers, writer.Write7BitEncodedInt);

        void ByNumber<T>(IReadOnlyDictionary<int, T> items, Action<T> one) => Many(items, item =>
        {
            writer.Write7BitEncodedInt(item.Key);
            one(item.Value);
        });

        void Many<T>(IReadOnlyCollection<T> items, Action<T> one)
        {
            writer.Write7BitEncodedInt(items.Count);
            foreach (var item in items)
            {
                one(item);
            }
        }
    }

    /// <exception cref="FormatException">It is no previous partition of that many nodes. A service's client may have written it.</exception>
    public static PreviousPartition Read(BinaryReader reader, int nodes)
    {
        var next = Within(0, 2L * PreviousPartition.MostNumber - nodes);
        var labels = ByNumber(reader.ReadString);
        var departures = 0;
        var levels = Many(() => new PreviousLevel(Many(() => Within(int.MinValue, next - 1)), ByNumber(Departed))
        {
            Paths = ByNumber(() => Many(Number) is [_, ..] path ? path : throw new FormatException()),
        });
        return levels.Length > 0 && Array.TrueForAll(levels, level => level.Numbers.Length == nodes)
            ? new PreviousPartition(levels, labels, next)
            : throw new FormatException();

        int Within(long least, long most) => reader.Read7BitEncodedInt() is var value && value >= least && value <= most ? value : throw new FormatException();

        int Number() => Within(0, next - 1);

        // Sums of them must fit an int.
        int Departed()
        {
            var count = Within(1, (long)int.MaxValue - nodes - departures);
            departures += count;
            return count;
        }

        Dictionary<int, T> ByNumber<T>(Func<T> one) => Many(() => (Key: Number(), Value: one())).DistinctBy(item => item.Key).ToDictionary();

        // Each item takes a byte at least, so a count cannot claim more memory than there are bytes.
        T[] Many<T>(Func<T> one) => [.. Enumerable.Range(0, Within(0, reader.BaseStream.Length - reader.BaseStream.Position)).Select(_ => one())];
    }
}
