using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

/// <summary>What <see cref="Links.Read"/> found among a node's arcs.</summary>
/// <param name="Own">The total weight of the arcs to the node's own label.</param>
/// <param name="Foreign">The weight of the other arcs that are positive.</param>
/// <param name="Count">How many arcs to other labels are listed.</param>
internal readonly record struct ArcsRead(long Own, long Foreign, int Count);

/// <summary>
/// The weight from one node, or one group of nodes, to each neighbouring label. It takes three short loops: <see cref="Read"/> lists the
/// arcs that lead to other labels, <see cref="AddUp"/> sums them in a slot for each label, and <see cref="OfferAll"/> or <see cref="Write"/>
/// empties the slots. One loop that did more would be slower, since each of its reads would wait for the one before.
/// </summary>
/// <remarks>
/// A slot is an <see cref="Arc"/> whose weight is the link. Its target is how far the label's newest <see cref="Drafts">draft</see> lies
/// beyond the label, or 0 for none. That is then at hand without another miss of the cache.
/// </remarks>
internal sealed class Links(int capacity)
{
    // A label that is listed a second time has 2 to this power taken from its link, so that not even heat or an anchor
    // can make it win.
    private const int RepeatShift = 62;

    private readonly Arc[] _slots = HugePages.Array<Arc>(capacity);

    // The arcs that Read has listed, each with its target's label in place of its target.
    private Arc[] _listed = new Arc[64];

    public int Capacity => _slots.Length;

    /// <summary>Lists a node's arcs to labels other than <paramref name="own"/>, after the <paramref name="count"/> that are listed already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ArcsRead Read<TView>(Level level, int node, TView labels, int own, int count = 0)
        where TView : struct, ILabelView, allows ref struct
    {
        var (start, end) = (level.Offsets.At(node), level.Offsets.At(node + 1));
        if (count + end - start > _listed.Length)
        {
            Grow(count + end - start);
        }

        // Prefetching must not read past the level's last arc.
        var ahead = TView.IsInOrder && end + Lookahead.Arcs <= level.ArcCount ? Lookahead.Arcs : 0;
        return level.UnitTargets is { } targets
            ? ReadUnit(targets.Run(start, end), ahead, labels, own, count)
            : ReadWeighted(level.Arcs.Run(start, end), ahead, labels, own, count);
    }

    /// <summary>Sums the listed arcs by label. <see cref="OfferAll"/> or <see cref="Write"/> must follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddUp(int count)
    {
        var slots = _slots.Unbounded();
        foreach (var arc in _listed.Run(0, count))
        {
            ref var slot = ref slots[arc.Target];
            slot = slot.Plus(arc);
        }
    }

    /// <summary>
    /// As <see cref="AddUp(int)"/>, for a level that outgrows the cache. It also prefetches the totals that
    /// <see cref="OfferAll"/> will read.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddUp<TObjective>(int count, ref TObjective objective)
        where TObjective : struct, IObjective
    {
        var slots = _slots.Unbounded();
        foreach (var arc in _listed.Run(0, count))
        {
            objective.Prefetch(arc.Target);
            ref var slot = ref slots[arc.Target];
            slot = slot.Plus(arc);
        }
    }

    /// <summary>
    /// As <see cref="AddUp"/>, and returns the node's temperature: the heat times the root of its links' weight, so that one
    /// setting stirs single nodes and large clusters alike.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AddUpHeated(ArcsRead read, double heat)
    {
        var slots = _slots.Unbounded();
        var own = Branchless.Abs(read.Own);
        var strongest = own;
        foreach (var arc in _listed.Run(0, read.Count))
        {
            ref var slot = ref slots[arc.Target];
            var sum = slot = slot.Plus(arc);
            strongest = Branchless.Max(strongest, Branchless.Abs(sum.Weight));
        }

        return heat * Math.Sqrt(Math.Min(own + read.Foreign, Heuristics.StrongestLinks * strongest));
    }

    /// <summary>Offers each linked community to the removed node's <paramref name="choice"/>, and empties the slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Choice OfferAll<TObjective, TNoise>(ref TObjective objective, int count, TNoise noise, Choice choice)
        where TObjective : struct, IObjective
        where TNoise : struct, INoise
    {
        var slots = _slots.Unbounded();
        var offer = 0;
        foreach (var arc in _listed.Run(0, count))
        {
            var community = arc.Target;
            var slot = slots[community];

            // A label is listed once for each arc to it, and its slot is empty after the first time. If gains are
            // cheap, weighing the repeat costs less than a branch that cannot be predicted.
            var link = slot.Weight;
            if (!TObjective.HasAdditiveTotals && link == 0)
            {
                continue;
            }

            slots[community] = new Arc(slot.Target, 0);
            link -= TNoise.IsSilent && !TObjective.HasAnchors ? 0 : (long)Unchecked.Bit(link == 0) << RepeatShift;

            // If gains are costly, the bound from the link alone rules most communities out.
            if (!TObjective.HasAdditiveTotals && TObjective.IsLinear && TNoise.IsSilent && objective.MostGain(link) is var most && most <= choice.Rank)
            {
                choice.Second = Branchless.Max(choice.Second, most);
                continue;
            }

            choice.Offer(slot.To(community), noise.AddedTo(objective.Gain(community + slot.Target, link), offer++));
        }

        return choice;
    }

    /// <summary>Writes an arc to each linked label, and empties the slots. Returns where the arcs end. It needs room for one more than that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Write(int count, Arc[] arcs, int written)
    {
        var slots = _slots.Unbounded();
        var room = arcs.Unbounded();
        foreach (var arc in _listed.Run(0, count))
        {
            var slot = slots[arc.Target];
            slots[arc.Target] = default;
            room[written] = slot.To(arc.Target);
            written += Unchecked.Bit(slot.Weight != 0);
        }

        return written;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsLinked(int label) => _slots.At(label).Weight != 0;

    /// <summary>
    /// The number under which the objective holds the label's latest totals: that of its newest draft, or else the
    /// label itself.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Newest(int label) => label + _slots.At(label).Target;

    /// <summary>
    /// Sets what <see cref="Newest"/> returns. It clears the label's slot, so no link may be added up there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetNewest(int label, int number) => _slots.At(label) = new Arc(number - label, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ArcsRead ReadUnit<TView>(ReadOnlySpan<int> targets, nint ahead, TView labels, int own, int before)
        where TView : struct, ILabelView, allows ref struct
    {
        var listed = _listed.Unbounded();
        var count = before;
        foreach (ref readonly var target in targets)
        {
            if (TView.IsInOrder)
            {
                labels.Prefetch(Unsafe.Add(ref Unsafe.AsRef(in target), ahead));
            }

            var label = labels.Of(target);
            listed[count] = new Arc(label, 1);
            count += Unchecked.Bit(label != own);
        }

        return new ArcsRead(targets.Length - (count - before), count - before, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ArcsRead ReadWeighted<TView>(ReadOnlySpan<Arc> arcs, nint ahead, TView labels, int own, int count)
        where TView : struct, ILabelView, allows ref struct
    {
        var listed = _listed.Unbounded();
        long ownLink = 0, foreign = 0;
        foreach (ref readonly var arc in arcs)
        {
            if (TView.IsInOrder)
            {
                labels.Prefetch(Unsafe.Add(ref Unsafe.AsRef(in arc), ahead).Target);
            }

            var label = labels.Of(arc.Target);
            var isForeign = Unchecked.Bit(label != own);
            listed[count] = arc.To(label);
            count += isForeign;
            var weight = arc.Weight;
            var ownWeight = weight & (isForeign - 1L);
            ownLink += ownWeight;
            foreign += (weight - ownWeight) & ~(weight >> 63);
        }

        return new ArcsRead(ownLink, foreign, count);
    }

    private void Grow(int length) => Array.Resize(ref _listed, Scratch.WithSlack(length));
}
