namespace ModCsa.Actors.Remote;

/// <summary>Whom a client calls: the addresses that its user gave, and the latest coordinator with its standbys. Safe from any thread.</summary>
internal sealed class KnownCoordinators(IReadOnlyList<Endpoint> given, ClusterOptions options, Notices notices)
{
    private const int MostLearnt = 8;

    private readonly Lock _gate = new();
    private readonly HashSet<Endpoint> _advertised = [];
    private IReadOnlyList<Endpoint> _learnt = [];

    /// <summary>The addresses that the present incarnation calls, all at once.</summary>
    public IReadOnlyList<Endpoint> Calling
    {
        get => field ?? given;
        private set;
    }

    /// <summary>Whether other addresses are waiting for their turn.</summary>
    public bool HasOthers { get; private set; }

    public bool HasBeenAnswered => _learnt.Count > 0;

    /// <summary>The coordinator that answered last.</summary>
    public Endpoint Latest => _learnt is [var latest, ..] ? latest : given[0];

    public void Learn(Endpoint coordinator, IEnumerable<string> standbys)
    {
        lock (_gate)
        {
            // A standby that is between two sessions is about to return or to take over, so it is kept until another is named.
            List<Endpoint> named = [.. standbys.Select(Allowed).OfType<Endpoint>()];
            foreach (var standby in named.Except(_learnt))
            {
                notices.Say($"If the coordinator is lost, this worker follows its standby at {standby}.");
            }

            _learnt = [.. (named.Count > 0 ? named : _learnt).Prepend(coordinator).Distinct().Take(MostLearnt)];
            _advertised.UnionWith(_learnt);
        }
    }

    /// <summary>Chooses the next incarnation's addresses.</summary>
    public void After(Parting parting)
    {
        lock (_gate)
        {
            if (parting.Redirect is { } text)
            {
                var advertised = Endpoint.Parse(text, "The coordinator's address");
                notices.SayRarely($"The coordinator at {string.Join(" or ", Calling)} advertises {advertised}, so it is called there.");
                options.CheckSecurity(advertised);
                (Calling, HasOthers) = ([advertised], true);
                return;
            }

            // A given address may be another name for a learnt one, and Akka takes two connections from one client for a fault.
            HasOthers = _learnt.Count > 0 && !_advertised.IsSupersetOf(given) && !_learnt.All(given.Contains);
            Calling = !HasOthers ? [.. _learnt.Union(given)] : parting.Reason.Length > 0 || Calling == given ? _learnt : given;
        }
    }

    private Endpoint? Allowed(string standby)
    {
        try
        {
            var address = Endpoint.Parse(standby, "A standby's address");
            options.CheckSecurity(address);
            return address;
        }
        catch (InputException refusal)
        {
            notices.WarnRarely($"This worker cannot follow a standby: {refusal.Text}");
            return null;
        }
    }
}
