namespace ModCsa.Kernel;

/// <summary>Builds the level whose nodes are groups of a finer level's nodes. Every objective scores the two alike.</summary>
internal sealed class Contraction(Links links, Effort effort, Team? team = null)
{
    private const int PartsPerThread = 16;

    private readonly Groups _groups = new();

    /// <summary>The most arcs that contracting may write. Pages that are never written cost no memory, so room for the worst case is cheaper than growing.</summary>
    public static int RoomFor(Level fine, int count) =>
        fine.IsShared ? fine.ArcCount + Team.PartsOf(fine.Count, PartSize(fine)) : (int)Math.Min(fine.ArcCount, (long)count * count) + 1;

    /// <summary>A new level, outside any trial.</summary>
    public static Level Once(Level fine, int[] holders, int count)
    {
        var coarse = new Level();
        new Contraction(new Links(count), new Effort(), Team.ForPreparing(fine.ArcCount)).Contract(fine, holders, count, coarse);
        return coarse;
    }

    /// <summary>Fills <paramref name="coarse"/>, reusing its arrays. It keeps <paramref name="holders"/>, which are below <paramref name="count"/>.</summary>
    public void Contract(Level fine, int[] holders, int count, Level coarse)
    {
        _groups.Load(holders.AsSpan(0, fine.Count), count);
        var (offsets, masses, pinned, arcs) = (coarse.Offsets, coarse.Masses, coarse.Pinned, coarse.Arcs);
        coarse.Offsets = Scratch.Reserve(ref offsets, count + 1);
        coarse.Masses = Scratch.Reserve(ref masses, count);
        coarse.Pinned = Scratch.Reserve(ref pinned, count);
        (coarse.Count, coarse.Finer, coarse.Holders) = (count, fine, holders);
        coarse.Thresholds = fine.Thresholds;

        if (RoomFor(fine, count) is var room && arcs.Length < room)
        {
            coarse.Arcs = HugePages.Uninitialized<Arc>((int)Math.Min(room + (long)room / 4, Array.MaxLength));
        }

        if (team?.Helps(fine) == true)
        {
            ContractShared(fine, coarse);
        }
        else
        {
            ContractGroups(fine, coarse, 0, count, 0, links);
        }

        if (fine.Strata is { } strata)
        {
            (coarse.Strata ??= new Strata(strata.Count, [], [])).Contract(strata, _groups);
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

    private static int PartSize(Level fine) => 8 * fine.Thresholds.PartNodes;

    /// <summary>Each part of the groups gets room for all its fine arcs. The gaps are closed after every few parts, so that little of that room is ever touched.</summary>
    private void ContractShared(Level fine, Level coarse)
    {
        var parts = Team.PartsOf(fine.Count, PartSize(fine));
        var (firsts, starts) = (new int[parts + 1], new int[parts + 1]);
        for (var part = 0; part <= parts; part++)
        {
            firsts[part] = part == parts ? coarse.Count : _groups.FirstAtOrAfter(part * PartSize(fine));
        }

        team!.Run(parts, part =>
        {
            var room = 1;
            foreach (var node in _groups.Members[_groups.StartOf(firsts[part]).._groups.StartOf(firsts[part + 1])])
            {
                room += fine.Offsets.At(node + 1) - fine.Offsets.At(node);
            }

            starts[part + 1] = room;
        });
        for (var (first, atOnce) = (0, PartsPerThread * team.Count); first < parts; first += atOnce)
        {
            ContractParts(fine, coarse, firsts[first..(Math.Min(parts, first + atOnce) + 1)], starts[first..(Math.Min(parts, first + atOnce) + 1)]);
        }
    }

    private void ContractParts(Level fine, Level coarse, int[] firsts, int[] starts)
    {
        starts[0] = coarse.Offsets[firsts[0]];
        for (var part = 1; part < starts.Length; part++)
        {
            starts[part] += starts[part - 1];
        }

        team!.Run(starts.Length - 1, links, (part, scratch) => ContractGroups(fine, coarse, firsts[part], firsts[part + 1], starts[part], scratch));
        for (var part = 0; part + 1 < starts.Length; part++)
        {
            var (first, end, written) = (firsts[part], firsts[part + 1], coarse.Offsets[firsts[part]]);
            Array.Copy(coarse.Arcs, starts[part], coarse.Arcs, written, first == end ? 0 : coarse.Offsets[end] - starts[part]);
            foreach (ref var offset in coarse.Offsets.AsSpan(first + 1, end - first))
            {
                offset -= starts[part] - written;
            }
        }
    }

    private void ContractGroups(Level fine, Level coarse, int first, int end, int written, Links scratch)
    {
        var (offsets, masses, pinned, arcs, holders) = (coarse.Offsets, coarse.Masses, coarse.Pinned, coarse.Arcs, coarse.Holders);
        var (visited, looksAhead) = (_groups.StartOf(first), Lookahead.Pays(fine));
        for (var group = first; group < end; group++)
        {
            var (mass, isPinned, touched) = (default(Mass), false, 0);
            foreach (var node in _groups[group])
            {
                if (looksAhead)
                {
                    scratch.Prefetch(fine, node, holders);
                    Lookahead.Fetch(fine, _groups.Members[++visited..], holders);
                }

                ref var part = ref fine.Masses.At(node);
                mass = new Mass(mass.Out + part.Out, mass.In + part.In, mass.Inner + part.Inner);
                isPinned |= fine.Pinned.At(node);
                touched = scratch.Gather(fine, node, holders, touched);
            }

            mass.Inner += scratch.Peek(group) / 2;
            for (var index = 0; index < touched; index++)
            {
                var target = scratch.Touched.At(index);
                arcs.At(written) = new Arc(target, scratch.Take(target));
                written += Unchecked.Bit(target != group);
            }

            (masses[group], pinned[group], offsets[group + 1]) = (mass, isPinned, written);
        }
    }
}
