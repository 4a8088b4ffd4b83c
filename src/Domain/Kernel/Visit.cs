using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

/// <summary>How a node that has been taken out of its community chooses the next, in the queue and in a shared sweep alike.</summary>
internal static class Visit
{
    /// <summary>
    /// Whether staying gains at least as much as a community could that had all the node's other arcs. That is true of
    /// most nodes, whose links then need not be added up.
    /// </summary>
    /// <param name="objective">With the node removed.</param>
    /// <param name="read">What reading its arcs found.</param>
    /// <param name="stay">What staying gains.</param>
    /// <param name="margin">If the node is held, its <see cref="Choice.Margin"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsHeld<TObjective>(ref TObjective objective, ArcsRead read, double stay, out float margin)
        where TObjective : struct, IObjective
    {
        var lead = stay - objective.MostGain(read.Foreign);
        margin = (float)lead;
        return lead >= 0;
    }

    /// <summary>The community that gains most, once the links are added up. Staying wins ties, and differences that are only rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Choice Cold<TObjective>(ref TObjective objective, Links links, ArcsRead read, int from, double stay, UnlinkedOffers unlinked)
        where TObjective : struct, IObjective =>
        Choose(ref objective, links, read.Count, default(NoNoise), unlinked, new Choice(from, read.Own, stay + objective.Tolerance));

    /// <summary>Draws a community with Boltzmann weights. <paramref name="stay"/> gets its noise too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Choice Heated<TObjective>(
        ref TObjective objective, Links links, ArcsRead read, int from, ref double stay, UnlinkedOffers unlinked, double heat, ulong randomBits)
        where TObjective : struct, IObjective
    {
        var noise = new GumbelNoise(links.AddUpHeated(read, heat), randomBits);

        // Staying gets noise like any other offer, unless the node is alone.
        stay = stay == 0 ? 0 : noise.AddedTo(stay, -1);
        return Choose(ref objective, links, read.Count, noise, unlinked, new Choice(from, read.Own, stay));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Choice Choose<TObjective, TNoise>(ref TObjective objective, Links links, int count, TNoise noise, UnlinkedOffers unlinked, Choice choice)
        where TObjective : struct, IObjective
        where TNoise : struct, INoise
    {
        var from = choice.Community;
        if (choice.Rank < 0 && unlinked.Empty >= 0 && unlinked.Empty != from && !links.IsLinked(unlinked.Empty))
        {
            choice.Offer(new Arc(unlinked.Empty, 0), objective.Gain(links.Newest(unlinked.Empty), 0));
        }

        if (TObjective.HasAnchors && objective.AnchoredElsewhere is >= 0 and var home && !links.IsLinked(home))
        {
            choice.Offer(new Arc(home, 0), noise.AddedTo(objective.Gain(links.Newest(home), 0), -2));
        }

        if (TObjective.MayGainUnlinked && objective.LooksBeyondLinks)
        {
            var offer = count;
            foreach (var community in unlinked.Distant)
            {
                if (community != from && !links.IsLinked(community))
                {
                    choice.Offer(new Arc(community, 0), noise.AddedTo(objective.Gain(links.Newest(community), 0), offer++));
                }
            }
        }

        return links.OfferAll(ref objective, count, noise, choice);
    }
}

/// <summary>The communities that a node may join without a link to them.</summary>
/// <param name="empty">One in which it would be alone, or -1.</param>
/// <param name="distant">Those for an objective that <see cref="IObjective.LooksBeyondLinks"/>.</param>
internal readonly ref struct UnlinkedOffers(int empty, ReadOnlySpan<int> distant)
{
    public int Empty { get; } = empty;

    public ReadOnlySpan<int> Distant { get; } = distant;
}
