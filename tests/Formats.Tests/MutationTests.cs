using System.Text;
using ModCsa.Formats.Packing;
using ModCsa.Formats.Partitions;
using ModCsa.Formats.Writers;
using ModCsa.Graphs;
using static ModCsa.Formats.Tests.Files;

namespace ModCsa.Formats.Tests;

/// <summary>Damaged input gives a result or our own error, and some of it must give a result. MODCSA_MUTATIONS sets the number of tries for each sample.</summary>
public class MutationTests
{
    private static readonly int Tries = int.TryParse(Environment.GetEnvironmentVariable("MODCSA_MUTATIONS"), out var tries) ? tries : 400;

    private static readonly ReadLimits Small = new() { MaxBytes = 1_000_000, MaxNodes = 1000 };

    private static readonly string[] Splinters =
    [
        "\"", "\"\"", "\\", "\n", "\r", "\t", " ", ",", ";", "|", "#", "%", "[", "]", "{", "{'", "}", "<", ">", "&", "&#0;", "&#xD800;", "*", ":", "-1", "0", "1", "1,234",
        "99999999999", "NaN", "1e999", "\0", "é", "\u00A0", "\uFEFF", "source", "weight",
    ];

    private static readonly string[] OptionSets =
    [
        "", "", "", "", "", "", "unweighted", "directed", "header=yes", "header=no", "weight-column=3", "weight-column=weight", "source-column=2 target-column=1", "separator=comma",
        "signed", "bipartite", "bipartite format=matrix", "layer-column=1", "layer-column=3 window=1h", "window=1mo",
        .. Enum.GetValues<GraphFormat>().Select(format => $"format={ReadOptions.NameOf(format)}"),
    ];

    public static TheoryData<string, string> Graphs
    {
        get
        {
            TheoryData<string, string> data = [];
            foreach (var sample in GraphFileTests.Samples)
            {
                data.Add((string)sample[0], (string)sample[1]);
            }

            return data;
        }
    }

    [Theory(Timeout = 600_000)]
    [MemberData(nameof(Graphs))]
    public Task A_damaged_graph_file_gives_a_sound_graph_or_our_error(string extension, string text) => Survive(Encoding.UTF8.GetBytes(text), (bytes, random) =>
    {
        var name = random.Next(2) == 0 ? $"g.{extension}" : "g";
        var graph = Read(bytes, name, OptionSets[random.Next(OptionSets.Length)], new ReadLimits { MaxNodes = 1000 }).Graph;
        Assert.Null(Record.Exception(() => GraphCodec.Decode(GraphCodec.Encode(graph))));
    });

    [Theory(Timeout = 600_000)]
    [MemberData(nameof(PartitionTests.Samples), MemberType = typeof(PartitionTests))]
    public Task A_damaged_partition_gives_labels_or_our_error(string extension, string text) => Survive(Encoding.UTF8.GetBytes(text), (bytes, random) =>
        Assert.Equal(3, Alignment.OfNodes(Partition(bytes, $"p.{extension}", random.Next(2) == 0 ? null : PartitionTests.Path), PartitionTests.Path).Labels.Length));

    [Fact(Timeout = 600_000)]
    public Task Damaged_gzip_gives_the_same_graph_or_our_error() =>
        Survive(Gzip("1 2\n2 3\n"u8.ToArray()), (bytes, _) => Assert.True(Spell(Read(bytes).Graph) == "1-2; 2-3" || bytes is not [0x1F, 0x8B, ..]));

    [Theory(Timeout = 600_000)]
    [MemberData(nameof(PackedFileTests.Samples), MemberType = typeof(PackedFileTests))]
    public Task A_damaged_packed_file_gives_a_graph_or_our_error(string file, string graph) => Survive(PackedFileTests.Sample(file), (bytes, _) =>
    {
        var read = Spell(Read(bytes, limits: Small).Graph);

        // Parquet, .npy and this zstd have no checksum, and a file without its signature is text.
        Assert.True(read == graph || Path.GetExtension(file) is ".parquet" or ".npy" or ".zst" || !bytes.Contains((byte)0) || IsFirstPart(), read);

        bool IsFirstPart() => PackedFileTests.Sample(file) is var whole && whole.AsSpan().StartsWith(bytes) && Decompression.MethodOf(whole.AsSpan(bytes.Length)) is not null;
    }, Tries / 4);

    /// <summary>Parquet's library is native code. Bytes are changed in place, since any shift is caught by the footer's offsets.</summary>
    [Theory(Timeout = 600_000)]
    [InlineData("types.parquet")]
    [InlineData("snappy.parquet")]
    public Task Parquet_with_changed_bytes_gives_a_table_or_our_error(string file)
    {
        var sound = PackedFileTests.Sample(file);
        return Survive([], (_, random) =>
        {
            byte[] bytes = [.. sound];
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            bytes[random.Next(bytes.Length)] ^= (byte)(1 << random.Next(8));
            ParquetTable.Read(bytes, file, Small.MaxBytes);
        });
    }

    [Theory(Timeout = 600_000)]
    [InlineData("csr.npz")]
    [InlineData("coo.npz")]
    [InlineData("bsr.npz")]
    [InlineData("dia.npz")]
    [InlineData("book.xlsx")]
    public Task A_sound_archive_of_damaged_parts_gives_a_graph_or_our_error(string file)
    {
        var parts = PackedFileTests.Unzip(PackedFileTests.Sample(file)).Where(part => !part.Name.Contains("theme", StringComparison.Ordinal)).ToArray();
        return Survive([], (_, random) =>
        {
            var damaged = random.Next(parts.Length + 1);
            Read(PackedFileTests.Zip([.. parts.Select((part, at) => (part.Name, at == damaged ? Damage(part.Content, random) : part.Content))]), limits: Small);
        }, Tries / 4);
    }

    [Fact(Timeout = 600_000)]
    public Task A_damaged_node_table_gives_attributes_that_can_be_written_or_our_error() => Survive("id,age,\"a b\"\na,1,x\nb,2.5,\nz,NA,TRUE\n"u8.ToArray(), (bytes, random) =>
    {
        var loaded = AttributeTests.With("a b\n", bytes);
        Write(ResultFormat.GraphMl + random.Next(3), new Labelling(loaded.Graph, new int[loaded.Graph.NodeCount]) { Attributes = loaded.Attributes });
    });

    [Fact(Timeout = 600_000)]
    public Task A_damaged_stored_graph_gives_a_sound_graph_or_our_error() => Survive(GraphCodec.Encode(Read("a b 2\nb c 1\nc c 3\n").Graph), (bytes, _) =>
    {
        var graph = GraphCodec.Decode(bytes);
        Assert.All(graph.Edges(), edge => Assert.True(edge.Target < graph.NodeCount && graph.Weight(edge.Index) > 0));
    });

    private static Task Survive(byte[] sound, Action<byte[], Random> read, int? tries = null) => Task.Run(() =>
    {
        var random = new Random(sound.Length);
        var (results, refusals) = (0, 0);
        for (var attempt = 0; attempt < (tries ?? Tries); attempt++)
        {
            // One try in twenty is left whole, since a checksum lets no damage pass.
            var bytes = Enumerable.Range(0, attempt % 20 == 0 ? 0 : 1 + random.Next(3)).Aggregate(sound, (damaged, _) => Damage(damaged, random));
            switch (Record.Exception(() => read(bytes, random)))
            {
                case null:
                    results++;
                    break;
                case InputException:
                    refusals++;
                    break;
                case var fault:
                    Assert.Fail($"{Printable.Of(Encoding.UTF8.GetString(bytes))}\n{fault}");
                    break;
            }
        }

        // A reader that refuses everything, or nothing, is broken.
        Assert.True(results > 0 && refusals > 0, $"{results} results and {refusals} refusals");
    });

    private static byte[] Damage(byte[] bytes, Random random)
    {
        var start = random.Next(bytes.Length + 1);
        var end = Math.Min(start + random.Next(12), bytes.Length);
        var splinter = Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]);
        return random.Next(7) switch
        {
            0 => bytes[..start],
            1 => [.. bytes[..start], .. bytes[end..]],
            2 => [.. bytes[..end], .. bytes[start..]],
            3 => [.. bytes[..start], (byte)random.Next(256), .. bytes[Math.Min(start + 1, end)..]],
            4 => [.. bytes[..start], .. splinter, .. bytes[end..]],
            _ => [.. bytes[..start], .. splinter, .. bytes[start..]],
        };
    }
}
