using System.IO.Compression;
using System.Reflection;
using System.Runtime.Loader;
using System.Text;
using ModCsa.Formats.Packing;
using ModCsa.Graphs;
using static ModCsa.Formats.Tests.Files;

namespace ModCsa.Formats.Tests;

/// <summary>Archives, workbooks, Parquet and NumPy. Packed/write.py makes the samples.</summary>
public class PackedFileTests
{
    private const string Path3 = "a-b:2; b-c:0.5";
    private const string Cycle = "0>1:2; 1>2:3; 2>0:4; 3";

    public static TheoryData<string, string> Samples => new()
    {
        { "snappy.parquet", Path3 }, { "zstd.parquet", Path3 }, { "matrix.parquet", Path3 }, { "book.xlsx", Path3 },
        { "edges.csv.bz2", Path3 }, { "edges.csv.xz", Path3 }, { "edges.csv.zst", Path3 }, { "konect.tar.bz2", Path3 },
        { "csr.npz", Cycle }, { "csc.npz", Cycle }, { "coo.npz", Cycle }, { "bsr.npz", Cycle }, { "dia.npz", Cycle }, { "dense.npy", Cycle },
        { "repeats.npz", "0-1:2" }, { "repeated-flags.npz", "0-1" },
    };

    internal static byte[] Sample(string file) => File.ReadAllBytes(Path.Combine(Repository.Root, "tests", "Formats.Tests", "Packed", file));

    internal static byte[] Zip(params (string Name, byte[] Content)[] files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(content);
            }
        }

        return bytes.ToArray();
    }

    internal static (string Name, byte[] Content)[] Unzip(byte[] bytes) =>
        new ZipContent(bytes, "", int.MaxValue) is var zip ? [.. zip.Names.Select(name => (name, zip.Read(name).ToArray()))] : [];

    [Theory]
    [MemberData(nameof(Samples))]
    public void A_file_is_known_by_its_content_also_inside_another(string file, string graph)
    {
        Assert.Equal(graph, Spell(Read(Sample(file), "standard input").Graph));
        Assert.Equal(graph, Spell(Read(Zip(("README.md", [1]), ("__MACOSX/._g", [1]), ("data/g", Sample(file)))).Graph));
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void A_file_that_is_cut_short_is_refused(string file, string graph)
    {
        var bytes = Sample(file);

        // Between the two parts of a compressed sample, what is left is a whole file.
        var accepted = Enumerable.Range(10, bytes.Length - 10).Where(length => length % (1 + (bytes.Length / 200)) == 0)
            .Where(length => Record.Exception(() => Assert.Equal(graph, Spell(Read(bytes[..length], file).Graph))) is not (null or InputException));
        Assert.All(accepted, length => Assert.NotNull(Decompression.MethodOf(bytes.AsSpan(length))));
    }

    [Theory]
    [InlineData("g.gml g.txt", "", "g.gml")]
    [InlineData("nodes.csv ties.csv labels.txt", "", "ties.csv")]
    [InlineData("x/train.txt x/test.txt", "member=test.txt", "x/test.txt")]
    [InlineData("x/train.txt x/test.txt", "", "which file to read: 'x/train.txt', 'x/test.txt'. Pick one with --member.")]
    [InlineData("edges.csv friends.csv", "", "Pick one with --member.")]
    [InlineData("a.txt", "member=b.txt", "--member names 'b.txt', which is not one of 'a.txt'")]
    [InlineData("a.txt", "sheet=1", "--sheet does not apply")]
    [InlineData("", "", "there is no file")]
    public void An_archive_gives_its_one_graph_or_a_question(string members, string options, string expected)
    {
        var zip = Zip([.. members.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(name => (name, Encoding.UTF8.GetBytes($"graph [ node [ id \"{name}\" ] ]")))]);
        if (members.Split(' ').Contains(expected))
        {
            Assert.Equal(expected, Spell(Read(zip, "d.zip", options).Graph));
        }
        else
        {
            Assert.Contains(expected, Flags.Of(Assert.Throws<InputException>(() => Read(zip, "d.zip", options))));
        }
    }

    [Fact]
    public void A_workbook_with_two_graphs_asks_for_the_sheet_and_dates_among_names_get_a_warning()
    {
        var book = Sample("years.xlsx");
        Assert.Contains("'2020', '2021'. Pick one with --sheet.", Flags.Of(Assert.Throws<InputException>(() => Read(book))));
        Assert.All(["sheet=2021", "sheet=2"], sheet => Assert.Equal(Path3, Spell(Read(book, options: sheet).Graph)));
        Assert.Contains(Read(book, options: "sheet=2020").Summary.Notes, note => note.StartsWith("warning: column 1 has 1 date among its text, first in row 5", StringComparison.Ordinal));
    }

    [Fact]
    public void A_folder_of_parquet_parts_is_one_table()
    {
        using var folder = new TempFolder();
        var table = Directory.CreateDirectory(folder["edges"]).FullName;
        Array.ForEach(["part-0.parquet", "part-1.parquet"], part => File.WriteAllBytes(Path.Combine(table, part), Sample("snappy.parquet")));
        Array.ForEach(["._part-0.parquet", "_SUCCESS"], hidden => File.WriteAllBytes(Path.Combine(table, hidden), [0, 5, 22, 7]));
        Directory.CreateDirectory(Path.Combine(table, ".ipynb_checkpoints"));
        Assert.Equal("a-b:4; b-c:1", Spell(GraphReader.Read(table, new ReadOptions()).Graph));
        File.WriteAllBytes(Path.Combine(table, "people.parquet"), Sample("nodes.parquet"));
        Assert.Contains("people.parquet: this file has other columns", Assert.Throws<InputException>(() => GraphReader.Read(table, new ReadOptions())).Message);
        Directory.CreateDirectory(Path.Combine(table, "_delta_log"));
        Assert.Contains("deleted rows", Assert.Throws<InputException>(() => GraphReader.Read(table, new ReadOptions())).Message);
    }

    [Fact]
    public void Zstd_is_read_with_its_largest_window()
    {
        // A frame as zstd --long=31 writes it from a pipe: no size, a window of 2 GiB, and here one raw block.
        Assert.Equal("a-b", Spell(Read([0x28, 0xB5, 0x2F, 0xFD, 0, (31 - 10) << 3, (4 << 3) | 1, 0, 0, .. "a b\n"u8]).Graph));
    }

    [Fact]
    public void Other_binary_files_are_refused_by_name()
    {
        Assert.Contains("modcsa.tl.cluster", Assert.Throws<InputException>(() => Read([0x89, .. "HDF\r\n"u8, 0x1A, 0x0A, 0], limits: new() { MaxBytes = 4 })).Message);
        Assert.Contains("Feather", Assert.Throws<InputException>(() => Read([.. "ARROW1"u8, 0, 0])).Message);
        Assert.Contains("packed more than 4 times", Assert.Throws<InputException>(() => Read(Gzip(Gzip(Gzip(Gzip(Gzip("a b"u8.ToArray()))))))).Message);
        Assert.Equal("F2-PAR1", Spell(Read("PAR1 F2\n").Graph));
    }

    [Fact]
    public void The_size_limit_holds_inside_every_container()
    {
        var (many, limits) = (Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat("1 2\n", 5_000_000))), new ReadLimits { MaxBytes = 200_000 });
        var sheet = "xl/worksheets/sheet1.xml";
        var corner = "<worksheet xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'><sheetData><row r='1048576'><c r='XFD1048576'><v>1</v></c></row></sheetData></worksheet>";
        using var zstd = new ZstdSharp.Compressor();
        (byte[] Bytes, string Options)[] files =
        [
            (Zip(("g.txt", many)), ""),
            (zstd.Wrap(many).ToArray(), ""),
            (Zip([.. Unzip(Sample("csr.npz")).Select(file => (file.Name, file.Name == "data.npy" ? many : file.Content))]), ""),
            (Zip([.. Unzip(Sample("book.xlsx")).Select(file => (file.Name, file.Name == sheet ? many : file.Content))]), ""),
            (Zip([.. Unzip(Sample("book.xlsx")).Select(file => (file.Name, file.Name == sheet ? Encoding.UTF8.GetBytes(corner) : file.Content))]), "sheet=1"),
            (Sample("many-rows.parquet"), ""), (Sample("long-names.parquet"), ""), (Sample("many.bz2"), ""), (Sample("many.xz"), ""),
        ];
        Assert.All(files, file =>
        {
            Assert.InRange(file.Bytes.Length, 0, limits.MaxBytes);
            var before = GC.GetAllocatedBytesForCurrentThread();
            Assert.True(Assert.Throws<InputException>(() => Read(file.Bytes, options: file.Options, limits: limits)).IsPastLimit);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10_000_000);
        });
    }

    [Fact]
    public void A_parquet_footer_that_nests_without_end_is_refused()
    {
        var footer = Enumerable.Repeat<byte>(0xFC, 100_000).ToArray();
        Assert.Contains("damaged", Assert.Throws<InputException>(() => Read([.. "PAR1"u8, .. footer, .. BitConverter.GetBytes(footer.Length), .. "PAR1"u8])).Message);
    }

    [Theory]
    [InlineData(null, "")]
    [InlineData("edges.csv.zst", "ZstdSharp")]
    public void A_library_is_only_loaded_for_a_file_that_needs_it(string? file, string libraries)
    {
        var context = new FreshContext();
        var formats = context.LoadFromAssemblyName(typeof(GraphReader).Assembly.GetName());
        var read = formats.GetType(typeof(GraphReader).FullName!)!.GetMethods()
            .Single(method => method.Name == nameof(GraphReader.Read) && method.GetParameters() is [{ Name: "stream" }, ..]);
        var bytes = file is null ? "a b\nb c\n"u8.ToArray() : Sample(file);
        read.Invoke(null, [new MemoryStream(bytes), "g.txt", Activator.CreateInstance(read.GetParameters()[2].ParameterType), null, null]);
        Assert.Equal(libraries, string.Join(' ', context.Assemblies.Select(assembly => assembly.GetName().Name).Where(name => !name!.StartsWith("ModCsa", StringComparison.Ordinal))));
    }

    [FactNeeding(Needs.Data)]
    public void The_shared_downloads_give_their_graph() => Assert.All(
        "trivial.tgf dimacs.col infomap.net graphviz.dot ucinet.dl node-link.json cytoscape.cyjs download.zip edges.csv.bz2 edges.csv.xz edges.csv.zst edges.parquet edges.xlsx adjacency.npz".Split(' '),
        file => Assert.True(GraphReader.Read(Path.Combine(Repository.Data, "tables", file), new ReadOptions()).Graph is { NodeCount: 6, EdgeCount: 7 } graph && graph.IsolatedNodes() == 0));

    /// <summary>Loads its own copy of whatever lies beside the tests, and so shows what is asked for.</summary>
    private sealed class FreshContext : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName assemblyName) =>
            Path.Combine(AppContext.BaseDirectory, $"{assemblyName.Name}.dll") is var path && File.Exists(path) ? LoadFromAssemblyPath(path) : null;
    }
}
