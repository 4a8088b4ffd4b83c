using ModCsa.Host.Service.Store;

namespace ModCsa.Host.Service.Api;

/// <summary>
/// The browsers that are signed in, each with the hash of the token that it presented. They are kept only in memory, so that
/// signing in and out works on a full disk, and no restart or restored backup brings an ended session back.
/// </summary>
internal sealed class Sessions
{
    private const int MostPerToken = 100;

    private readonly Lock _gate = new();

    // By the hash of the cookie, oldest first.
    private readonly OrderedDictionary<string, string> _tokenHashes = [];

    /// <summary>Returns the cookie's value.</summary>
    public string Open(string tokenHash)
    {
        var cookie = TokenStore.NewSecret();
        lock (_gate)
        {
            var earlier = _tokenHashes.Where(session => session.Value == tokenHash).ToList();
            if (earlier.Count >= MostPerToken)
            {
                _tokenHashes.Remove(earlier[0].Key);
            }

            _tokenHashes.Add(TokenStore.Hash(cookie), tokenHash);
        }

        return cookie;
    }

    public string? TokenHashOf(string cookie)
    {
        lock (_gate)
        {
            return _tokenHashes.GetValueOrDefault(TokenStore.Hash(cookie));
        }
    }

    public void Close(string cookie)
    {
        lock (_gate)
        {
            _tokenHashes.Remove(TokenStore.Hash(cookie));
        }
    }
}
