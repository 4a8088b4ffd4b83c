namespace ModCsa.Kernel;

/// <summary>Builds the level whose nodes are groups of a finer level's nodes. Every objective scores the two alike.</summary>
internal sealed class Contraction(Links links, Effort effort, Team? team = null)
{
    private const int PartsPerThread = 16;

    // A part has about the work of this many blocks of a sweep.
    private const int BlocksPerPart = 4;

    // How many members are prefetched at once.
    private const int FetchedNodes = 32;

    private readonly Groups _groups = new();
    private Arc[][] _partArcs = [];
    private bool[] _staying = [];

    /// <summary>A new level, outside any trial.</summary>
    public static Level Once(Level fine, int[] holders, int count)
    {
        var coarse = new Level();
        new Contraction(new Links(count), new Effort(), Team.ForPreparing(fine.ArcCount)).Contract(fine, holders, count, coarse);
        return coarse;
    }

    /// <summary>
    /// Fills <paramref name="coarse"/>, reusing its arrays. <paramref name="holders"/> gives each fine node's group,
    /// below <paramref name="count"/>. The coarse level keeps that array, and does not copy it.
    /// </summary>
    /// <remarks>
    /// The groups that <paramref name="staying"/> marks are pinned, and get no arcs of their own, which a node that is never visited does not
    /// need. Under a linear objective the gains on such a level are still exact, but its quality is not.
    /// </remarks>
    public void Contract(Level fine, int[] holders, int count, Level coarse, bool[]? staying = null)
    {
        _staying = staying ?? [];
        var helpers = team?.Helps(fine) == true ? team : null;
        if (helpers is null)
        {
            _groups.Load(holders.AsSpan(0, fine.Count), count);
        }
        else
        {
            _groups.LoadShared(holders, fine.Count, count, helpers);
        }

        var (offsets, masses, pinned) = (coarse.Offsets, coarse.Masses, coarse.Pinned);
        coarse.Offsets = Scratch.Reserve(ref offsets, count + 1);
        coarse.Masses = Scratch.Reserve(ref masses, count);
        coarse.Pinned = Scratch.Reserve(ref pinned, count);
        (coarse.Count, coarse.Finer, coarse.Holders) = (count, fine, holders);
        coarse.Thresholds = fine.Thresholds;

        var room = RoomFor(fine, count);
        if (coarse.Arcs.Length < room)
        {
            coarse.Arcs = HugePages.Uninitialized<Arc>(fine.IsLarge ? room : Scratch.WithSlack(room));
        }

        if (helpers is null)
        {
            var arcs = coarse.Arcs;
            ContractGroups(fine, coarse, 0, count, ref arcs, links);
        }
        else
        {
            ContractShared(fine, coarse, helpers);
        }

        if (fine.Strata is { } strata)
        {
            (coarse.Strata ??= new Strata(strata.Count, [], [])).Contract(strata, _groups);
        }

        if (fine.Anchors is { } anchors)
        {
            (coarse.Anchors ??= new Anchors()).Contract(anchors, holders, count);
        }

        if (fine.Sizes is { } sizes)
        {
            var sums = coarse.Sizes ?? [];
            Array.Clear(coarse.Sizes = Scratch.Reserve(ref sums, count), 0, count);
            for (var node = 0; node < fine.Count; node++)
            {
                sums[holders[node]] += sizes[node];
            }
        }

        effort.Scan(fine);
    }

    /// <summary>The most arcs that contracting may write. Pages that are never written cost no memory, so room for the worst case is cheaper than growing.</summary>
    private static int RoomFor(Level fine, int count) => (int)Math.Min(fine.ArcCount, (long)count * count) + 1;

    /// <summary>
    /// Contracts on several threads. A part cannot know where its arcs belong until the parts before it are done, so
    /// each writes to a buffer of its own, which is then copied into the level.
    /// </summary>
    private void ContractShared(Level fine, Level coarse, Team helpers)
    {
        var parts = (int)Math.Min(fine.Count, 1 + fine.Sweep / (BlocksPerPart * fine.Thresholds.BlockWork));
        var atOnce = PartsPerThread * helpers.Count;
        if (_partArcs.Length < atOnce)
        {
            _partArcs = [.. Enumerable.Repeat<Arc[]>([], atOnce)];
        }

        var (firsts, starts) = (new int[atOnce + 1], new int[atOnce + 1]);
        for (var done = 0; done < parts; done += atOnce)
        {
            var now = Math.Min(atOnce, parts - done);
            for (var part = 0; part <= now; part++)
            {
                firsts[part] = done + part == parts ? coarse.Count : _groups.FirstAtOrAfter((int)((long)fine.Count * (done + part) / parts));
            }

            starts[0] = coarse.Offsets[firsts[0]];
            helpers.Run(now, links, (part, _, scratch) =>
                starts[part + 1] = ContractGroups(fine, coarse, firsts[part], firsts[part + 1], ref _partArcs[part], scratch));
            for (var part = 0; part < now; part++)
            {
                starts[part + 1] += starts[part];
            }

            helpers.Run(now, part =>
            {
                Array.Copy(_partArcs[part], 0, coarse.Arcs, starts[part], starts[part + 1] - starts[part]);
                foreach (ref var offset in coarse.Offsets.AsSpan(firsts[part] + 1, firsts[part + 1] - firsts[part]))
                {
                    offset += starts[part];
                }
            });
        }
    }

    /// <summary>Writes the groups' arcs from the start of <paramref name="arcs"/>, which grows if it must, and returns how many.</summary>
    private int ContractGroups(Level fine, Level coarse, int first, int end, ref Arc[] arcs, Links scratch)
    {
        var (offsets, masses, pinned, holders) = (coarse.Offsets, coarse.Masses, coarse.Pinned, coarse.Holders);
        var unfetched = Lookahead.Pays(fine) ? _groups.Members[_groups.StartOf(first).._groups.StartOf(end)] : [];
        var (written, fetched) = (0, 0);
        for (var group = first; group < end; group++)
        {
            if (group < _staying.Length && _staying[group])
            {
                (masses[group], pinned[group], offsets[group + 1]) = (MassOf(fine, _groups[group]), true, written);
                unfetched = unfetched.IsEmpty ? [] : _groups.Members[_groups.StartOf(group + 1).._groups.StartOf(end)];
                fetched = 0;
                continue;
            }

            var (mass, isPinned, twiceInside, listed) = (default(Mass), false, 0L, 0);
            foreach (var node in _groups[group])
            {
                if (--fetched < 0 && !unfetched.IsEmpty)
                {
                    fetched = Fetch(fine, ref unfetched) - 1;
                }

                var part = fine.MassOf(node);
                mass = new Mass(mass.Out + part.Out, mass.In + part.In, mass.Inner + part.Inner);
                isPinned |= fine.Pinned.At(node);
                var read = scratch.Read(fine, node, new PlainLabels(holders), group, listed);
                twiceInside += read.Own;
                listed = read.Count;
            }

            mass.Inner += twiceInside / 2;
            var room = written + Math.Min(listed, coarse.Count);
            if (room > arcs.Length)
            {
                Array.Resize(ref arcs, 2 * room);
            }

            scratch.AddUp(listed);
            written = scratch.Write(listed, arcs, written);
            (masses[group], pinned[group], offsets[group + 1]) = (mass, isPinned, written);
        }

        return written;
    }

    private static Mass MassOf(Level fine, ReadOnlySpan<int> members)
    {
        var mass = default(Mass);
        foreach (var node in members)
        {
            var part = fine.MassOf(node);
            mass = new Mass(mass.Out + part.Out, mass.In + part.In, mass.Inner + part.Inner);
        }

        return mass;
    }

    /// <summary>
    /// Prefetches the upcoming members, which are scattered in memory: the masses of the next few, the arcs of the
    /// batch after those, and the offsets of the batch after that.
    /// </summary>
    private static int Fetch(Level fine, ref ReadOnlySpan<int> upcoming)
    {
        var (count, last) = (Math.Min(FetchedNodes, upcoming.Length), upcoming.Length - 1);
        for (var index = 0; index < count; index++)
        {
            Unchecked.Prefetch(fine.Masses, fine.Masses.Length > 0 ? upcoming[index] : 0);
            fine.PrefetchArc(fine.Offsets.At(upcoming[Math.Min(last, index + FetchedNodes)]));
            Unchecked.Prefetch(ref fine.Offsets.At(upcoming[Math.Min(last, index + 2 * FetchedNodes)]));
        }

        upcoming = upcoming[count..];
        return count;
    }
}
