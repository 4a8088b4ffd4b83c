using Microsoft.Data.Sqlite;
using ModCsa.Host.Service;
using ModCsa.Host.Service.Store;
using ModCsa.Host.Service.Store.Migrations;

namespace ModCsa.Host.Tests.Service;

public sealed class StoreTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void After_a_crash_staged_files_follow_their_row()
    {
        var (accepted, abandoned) = (JobId.Next(), JobId.Next());
        using (var data = DataFolder.Open(_folder.Path, _ => { }))
        {
            File.WriteAllText(data.Stage(accepted).Graph, "a b");
            File.WriteAllText(data.Stage(abandoned).Graph, "c d");
            Directory.CreateDirectory(_folder["staging/not-ours"]);
            data.Store.Insert(Stored(accepted));
        }

        using var reopened = DataFolder.Open(_folder.Path, _ => { });

        Assert.Equal("a b", File.ReadAllText(reopened.Files(accepted).Graph));
        Assert.Equal([accepted], Directory.GetDirectories(_folder["jobs"]).Select(Path.GetFileName));
        Assert.Equal(["not-ours"], Directory.GetDirectories(_folder["staging"]).Select(Path.GetFileName));
    }

    [Fact]
    public void A_migration_keeps_the_jobs_and_an_older_release_then_refuses_them()
    {
        var id = JobId.Next();
        using (var data = DataFolder.Open(_folder.Path, _ => { }))
        {
            data.Store.Insert(Stored(id));
        }

        const string AddColumn = "ALTER TABLE jobs ADD COLUMN team TEXT NOT NULL DEFAULT 'lab'";
        using (var connection = new SqliteConnection($"Data Source={_folder["jobs.db"]};Pooling=false"))
        {
            connection.Open();
            Assert.Throws<SqliteException>(() => Schema.Upgrade(connection, [.. Schema.Migrations, AddColumn, "not SQL"]));

            // Adding the column would fail if the broken upgrade had left it, or if it were applied twice.
            Schema.Upgrade(connection, [.. Schema.Migrations, AddColumn]);
            Schema.Upgrade(connection, [.. Schema.Migrations, AddColumn]);
            using var query = new SqliteCommand("SELECT id || team FROM jobs", connection);
            Assert.Equal($"{id}lab", query.ExecuteScalar());
        }

        Assert.Contains("Upgrade modcsa", Assert.Throws<InputException>(() => DataFolder.Open(_folder.Path, _ => { })).Message);
    }

    [Fact]
    public void A_damaged_database_is_named_and_left_alone()
    {
        var text = string.Concat(Enumerable.Repeat("not a database\n", 100));
        _folder.Write("jobs.db", text);

        Assert.Contains("not a database", Assert.Throws<InputException>(() => DataFolder.Open(_folder.Path, _ => { })).Message);
        Assert.Equal(text, File.ReadAllText(_folder["jobs.db"]));
    }

    private static StoredJob Stored(string id)
    {
        var none = new Dictionary<string, string>();
        return new StoredJob(new Job { Id = id, Name = "'); DROP TABLE jobs; --", Options = none }, none, new UploadNames([], null), 0, null, "");
    }
}
