using System.ComponentModel;
using System.Security.Cryptography;
using System.Text;

namespace ModCsa.Host.Service.Store;

internal sealed record NamedToken(
    string Name,
    bool IsAdministrator,
    DateTime CreatedAt,
    [property: Description("Given once, when the token is made. The service keeps only its hash.")] string? Token = null);

/// <summary>Who holds which token. Only hashes are kept, so neither the data folder nor a backup lets anyone in.</summary>
internal sealed class TokenStore
{
    private const int MaxNameLength = 64;

    private readonly Database _database;
    private readonly Lock _gate = new();
    private volatile List<Row> _rows;

    public TokenStore(Database database)
    {
        _database = database;
        _rows = Load();
    }

    public IReadOnlyList<NamedToken> All => _rows.ConvertAll(row => row.Token);

    public static string Hash(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    public static string NewSecret() => RandomNumberGenerator.GetHexString(48, lowercase: true);

    public Account? Find(string hash) => _rows.Find(row => row.Hash == hash)?.Account;

    public static string Checked(string name)
    {
        if (name is not [var first, ..] || !char.IsAsciiLetterOrDigit(first) || name.Length > MaxNameLength
            || !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '_' or '-' or '@'))
        {
            throw new InputException(
                $"A token's name is up to {MaxNameLength} ASCII letters, digits and . _ - @, and begins with a letter or digit, unlike {Printable.Quote(name)}.");
        }

        return name;
    }

    public NamedToken Add(string name, bool isAdministrator)
    {
        var token = new NamedToken(Checked(name), isAdministrator, DateTime.UtcNow, NewSecret());
        lock (_gate)
        {
            if (All.Select(other => other.Name).Append(Account.Administrator.Name).Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                throw RefusalException.Conflict($"The name '{name}' is taken. To replace a named token, revoke it first: its owner keeps their jobs.");
            }

            // The last column, session_hash, is unused.
            _database.Write(
                "INSERT INTO tokens VALUES (?1, ?2, ?3, ?4, '')", name, isAdministrator, Database.Time(token.CreatedAt), Hash(token.Token!));
            _rows = Load();
        }

        return token;
    }

    /// <summary>Returns whether there was such a token.</summary>
    public bool Revoke(string name)
    {
        lock (_gate)
        {
            var found = _database.Write("DELETE FROM tokens WHERE name = ?1", name) > 0;
            _rows = Load();
            return found;
        }
    }

    private List<Row> Load() => _database.Read(
        "SELECT name, is_administrator, created_at, hash FROM tokens ORDER BY name",
        row => new Row(new NamedToken(row.GetString(0), row.GetBoolean(1), Database.ParseTime(row[2])!.Value), row.GetString(3)));

    private sealed record Row(NamedToken Token, string Hash)
    {
        public Account Account => new(Token.Name, Token.IsAdministrator);
    }
}
