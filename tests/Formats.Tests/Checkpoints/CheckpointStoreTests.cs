using System.Security.Cryptography;
using ModCsa.Formats.Attributes;
using ModCsa.Formats.Checkpoints;

namespace ModCsa.Formats.Tests.Checkpoints;

public sealed class CheckpointStoreTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly List<string> _warnings = [];

    private string State => _folder["state"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_field_comes_back_as_it_was_saved()
    {
        SaveAll(7);

        Assert.Equivalent(Numbered(7), CheckpointStore.Read(State), strict: true);
        Assert.Equal([State], Directory.GetFiles(_folder.Path));
    }

    [Fact]
    public void Any_changed_or_missing_byte_is_noticed_and_the_previous_checkpoint_is_used()
    {
        SaveAll(1, 2, 3);
        var sound = File.ReadAllBytes(State);
        using var store = Open();

        for (var at = 0; at < sound.Length; at++)
        {
            foreach (var damaged in new[] { sound[..at], [.. sound[..at], (byte)(sound[at] ^ 1), .. sound[(at + 1)..]] })
            {
                File.WriteAllBytes(State, damaged);
                Assert.Equal([2], store.Load()!.State);
            }
        }

        Assert.Equal(2 * sound.Length, _warnings.Count);
    }

    [Fact]
    public void A_damaged_checkpoint_never_replaces_the_sound_previous_one()
    {
        SaveAll(1, 2);
        File.WriteAllText(State, "damaged");

        SaveAll(3);

        Assert.Equal([3], CheckpointStore.Read(State)!.State);
        Assert.Equal([1], CheckpointStore.Read(State + ".prev")!.State);
    }

    [Fact]
    public void A_file_of_another_kind_is_refused_and_left_alone()
    {
        File.WriteAllText(State, "a b\n");

        Assert.Contains("does not begin as a checkpoint", Assert.Throws<InputException>(() => SaveAll(1)).Message);
        Assert.Equal("a b\n", File.ReadAllText(State));
    }

    [Fact]
    public void A_later_version_is_refused_rather_than_passed_over()
    {
        SaveAll(1, 2);
        var content = File.ReadAllBytes(State)[..^SHA256.HashSizeInBytes];
        content[8] = CheckpointFile.Version + 1;
        File.WriteAllBytes(State, [.. content, .. SHA256.HashData(content)]);

        Assert.Contains($"version {CheckpointFile.Version + 1}", Assert.Throws<InputException>(() => CheckpointStore.Read(State)).Message);
    }

    [Fact]
    public void A_previous_checkpoint_that_is_left_alone_is_used_if_it_is_of_the_same_search()
    {
        SaveAll(1, 2);
        File.Delete(State);
        using var store = Open();

        Assert.Null(store.Load(isWanted: _ => false));
        Assert.Equal([1], store.Load(isWanted: _ => true)!.State);
        Assert.Contains("is missing", Assert.Single(_warnings));
    }

    [Fact]
    public void A_deleted_checkpoint_or_a_reserved_empty_file_starts_afresh()
    {
        SaveAll(1, 2);
        File.Delete(State);
        File.WriteAllText(State + ".prev", "damaged");

        Assert.Null(CheckpointStore.Read(State));
        Assert.Null(CheckpointStore.Read(_folder.Write("reserved", "")));
    }

    [Fact]
    public void A_save_that_fails_warns_once_and_loses_no_checkpoint()
    {
        SaveAll(1, 2);
        using var store = Open();
        Directory.CreateDirectory(State + ".tmp");

        Assert.False(store.Save(Numbered(3)) || store.Save(Numbered(3)) || store.IsSaved);

        Assert.Contains("was not saved", Assert.Single(_warnings));
        Assert.Equal([2], store.Load()!.State);
        Assert.Equal([1], CheckpointStore.Read(State + ".prev")!.State);
        Directory.Delete(State + ".tmp");
        Assert.True(store.Save(Numbered(3)));
    }

    [Fact]
    public void The_graph_is_written_once_and_a_crash_anywhere_in_a_save_leaves_the_one_before()
    {
        const int HeaderLength = 28;
        var inputs = new InputsFile(RandomNetwork.Of(300, 900).ToGraph(), GraphAttributes.None, [], null);
        using var store = Open();
        store.Include(inputs);
        store.Save(After(0));
        using var original = new FileStream(State, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        var random = new Random(1);

        for (byte trials = 1; trials < 30; trials++)
        {
            var before = File.ReadAllBytes(State);
            Assert.True(store.Save(After(trials, random.Next(12, 600))));

            // The open handle sees the save, so the file was not replaced.
            var after = new byte[original.Length];
            RandomAccess.Read(original.SafeFileHandle, after, 0);
            Assert.Equal(trials, TrialsIn(after));
            Assert.Equal(trials - 1, TrialsIn([.. before[..HeaderLength], .. after[HeaderLength..]]));
            Assert.InRange(after.Length - inputs.Encode().Length, 0, 3 * 900);
        }

        Assert.Equal(inputs.Encode(), CheckpointStore.ReadInputs(State)!.Encode());
        Assert.Null(CheckpointStore.ReadInputs(State + ".prev"));
        Assert.Equal(28, TrialsIn(File.ReadAllBytes(State + ".prev")));

        static int TrialsIn(byte[] file) => CheckpointFormat.Decode(CheckpointFile.Read(new MemoryStream(file)).Save).State[4];
    }

    [Fact]
    public void A_checkpoint_that_another_run_has_taken_further_is_left_as_it_is()
    {
        using var store = Open();
        store.Save(After(5));
        File.WriteAllBytes(_folder["other"], File.ReadAllBytes(State));
        using (var other = CheckpointStore.Open(_folder["other"], _warnings.Add))
        {
            other.Save(After(9));
        }

        File.Copy(_folder["other"], State, overwrite: true);

        Assert.True(store.Save(After(6)) && store.Save(After(9) with { Proof = null }));
        Assert.Equal(File.ReadAllBytes(_folder["other"]), File.ReadAllBytes(State));
        Assert.Contains("Another run", Assert.Single(_warnings));
        store.Save(After(10));
        Assert.Equal(10, CheckpointStore.Read(State)!.State[4]);
    }

    [FactNeeding(Needs.Unix)]
    public void Two_runs_cannot_share_a_checkpoint_even_under_another_name()
    {
        var link = File.CreateSymbolicLink(_folder["link"], State).FullName;
        using (Open())
        {
            Assert.All([State, link, State], path => Assert.Contains("in use", Assert.Throws<InputException>(() => CheckpointStore.Open(path, _warnings.Add)).Message));
        }

        Open().Dispose();
    }

    private static Checkpoint Numbered(byte number) => new(
        new SearchIdentity("graph", "summary", "initial", "fixed", [new("seed", "1", false), new("width", "8", true)]),
        [number], TimeSpan.FromSeconds(3), TimeSpan.FromSeconds(2), [new SearchProgress(0.5, 4, 0.25, 2, 99, TimeSpan.FromSeconds(1))])
    {
        RunSettings = [new("max-trials", "5", false)],
        InputArguments = ["network.csv", "--directed"],
        Proof = new Bounds.StoredProof([1, 2, 3], 0.75) { State = [4, 5] },
    };

    /// <summary>A state of the given length, whose count of trials is where a search keeps it.</summary>
    private static Checkpoint After(byte trials, int length = 12) => Numbered(0) with { State = [0, 0, 0, 0, trials, .. new byte[length - 5]] };

    private CheckpointStore Open() => CheckpointStore.Open(State, _warnings.Add);

    private void SaveAll(params byte[] numbers)
    {
        using var store = Open();
        store.Load();
        Assert.All(numbers, number => Assert.True(store.Save(Numbered(number))));
    }
}
