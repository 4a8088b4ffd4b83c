using Microsoft.Data.Sqlite;

namespace ModCsa.Host.Service.Store.Migrations;

/// <summary>The database's versions. Migration n takes version n to n + 1; a released one is never edited.</summary>
internal static class Schema
{
    public static IReadOnlyList<string> Migrations { get; } =
    [
        """
        CREATE TABLE jobs (
            id              TEXT PRIMARY KEY,
            name            TEXT NOT NULL,
            status          TEXT NOT NULL,
            created_at      TEXT NOT NULL,
            started_at      TEXT,
            finished_at     TEXT,
            options         TEXT NOT NULL,
            nodes           INTEGER NOT NULL,
            edges           INTEGER NOT NULL,
            progress        TEXT,
            stop_reason     TEXT,
            error           TEXT,
            settings        TEXT NOT NULL,
            partitions      TEXT NOT NULL,
            estimated_bytes INTEGER NOT NULL,
            idempotency_key TEXT UNIQUE,
            fingerprint     TEXT NOT NULL
        ) STRICT;
        CREATE INDEX jobs_by_status ON jobs (status, id);
        """,

        // An idempotency key becomes its owner's, and SQLite cannot change a constraint in place.
        """
        ALTER TABLE jobs RENAME TO old_jobs;
        CREATE TABLE jobs (
            id              TEXT PRIMARY KEY,
            name            TEXT NOT NULL,
            status          TEXT NOT NULL,
            created_at      TEXT NOT NULL,
            started_at      TEXT,
            finished_at     TEXT,
            options         TEXT NOT NULL,
            nodes           INTEGER NOT NULL,
            edges           INTEGER NOT NULL,
            progress        TEXT,
            stop_reason     TEXT,
            error           TEXT,
            settings        TEXT NOT NULL,
            partitions      TEXT NOT NULL,
            estimated_bytes INTEGER NOT NULL,
            idempotency_key TEXT,
            fingerprint     TEXT NOT NULL,
            owner           TEXT NOT NULL,
            notes           TEXT NOT NULL,
            digest          TEXT,
            UNIQUE (owner, idempotency_key)
        ) STRICT;
        INSERT INTO jobs SELECT *, 'admin', '[]', NULL FROM old_jobs;
        DROP TABLE old_jobs;
        CREATE INDEX jobs_by_status ON jobs (status, id);
        CREATE INDEX jobs_by_owner ON jobs (owner, id);
        CREATE TABLE tokens (
            name             TEXT PRIMARY KEY,
            is_administrator INTEGER NOT NULL,
            created_at       TEXT NOT NULL,
            hash             TEXT NOT NULL,
            session_hash     TEXT NOT NULL
        ) STRICT;
        """,

        "ALTER TABLE jobs ADD COLUMN operation TEXT NOT NULL DEFAULT 'run'; ALTER TABLE jobs ADD COLUMN graphs INTEGER NOT NULL DEFAULT 1",

        "ALTER TABLE jobs ADD COLUMN outline TEXT; ALTER TABLE jobs ADD COLUMN findings TEXT NOT NULL DEFAULT '[]'",
    ];

    /// <summary>Applies the missing migrations in one transaction, so that a failure leaves the old version whole.</summary>
    public static void Upgrade(SqliteConnection connection, IReadOnlyList<string> migrations)
    {
        using var transaction = connection.BeginTransaction();
        using var command = connection.CreateCommand();
        command.CommandText = "PRAGMA user_version";
        var version = (int)(long)command.ExecuteScalar()!;
        if (version > migrations.Count)
        {
            throw new InputException(
                $"{connection.DataSource} has schema version {version}, and this release knows only up to {migrations.Count}. Upgrade modcsa.");
        }

        for (; version < migrations.Count; version++)
        {
            command.CommandText = $"{migrations[version]}; PRAGMA user_version = {version + 1}";
            command.ExecuteNonQuery();
        }

        transaction.Commit();
    }
}
