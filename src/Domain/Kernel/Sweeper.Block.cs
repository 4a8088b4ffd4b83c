using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

// One block's visits.
internal sealed partial class Sweeper<TObjective>
{
    private readonly BlockScratch?[] _scratches = new BlockScratch?[Team.MaxThreads];

    private void VisitBlock(int block, int thread, Links links)
    {
        var scratch = _scratches[thread] ??= new BlockScratch();
        var (first, end) = _blocks[_firstBlock + block * _rounds];
        var due = ListDue(first, end, scratch.Nodes);
        _outcomes[block] = default;
        if (due.IsEmpty)
        {
            return;
        }

        var visit = new BlockVisit
        {
            Objective = _objective,
            Links = links,
            Changes = scratch.Changes,
            First = first,
            NextDraft = Drafts.FirstOf(thread, _level),
            Moves = _moves.AsSpan(block * Blocks.MostNodes, Blocks.MostNodes),
        };
        VisitNodes(due, ref visit);
        long lowest = first, highest = end;
        foreach (var (node, from, to, _) in visit.Moves[..visit.Outcome.Moves])
        {
            links.SetNewest(from, from);
            links.SetNewest(to, to);
            scratch.Changes.At(node - first) = 0;
            lowest = Branchless.Min(lowest, Branchless.Min(from, to));
            highest = Branchless.Max(highest, Branchless.Max(from, to));
        }

        _outcomes[block] = visit.Outcome with { Lowest = (int)lowest, Highest = (int)highest };
    }

    private Span<int> ListDue(int first, int end, int[] nodes)
    {
        var (margins, pinned, count) = (_margins, _level.Pinned, 0);
        for (var node = first; node < end; node++)
        {
            nodes.At(count) = node;
            count += Unchecked.Bit((margins.At(node) == Due) & !pinned.At(node));
        }

        return nodes.AsSpan(0, count);
    }

    private void VisitNodes(ReadOnlySpan<int> nodes, ref BlockVisit visit)
    {
        var (level, labels, links) = (_level, _labels, visit.Links);
        long work = 0, evaluations = 0;
        foreach (var node in nodes)
        {
            var from = labels.At(node);
            var newest = links.Newest(from);
            if (_rule.OnlyLone && newest != from)
            {
                continue;
            }

            var read = Read(node, from, ref visit);
            work += level.Offsets.At(node + 1) - level.Offsets.At(node) + Heuristics.NodeCost;
            evaluations += read.Count + 1;
            _isOnBorder.At(node) = read.Count > 0;

            // The node is removed from a new draft of its community. The draft is kept only if the node moves.
            var home = visit.NextDraft;
            visit.Objective.Copy(newest, home);
            visit.Objective.Remove(node, home, read.Own);
            var stay = visit.Objective.Gain(home, read.Own);
            var isMoved = _rule.Heat > 0 ? ChooseHeated(node, from, read, stay, ref visit)
                : !Visit.IsHeld(ref visit.Objective, read, stay, out _margins.At(node)) && ChooseCold(node, from, read, stay, ref visit);
            if (!TObjective.HasAdditiveTotals && !isMoved)
            {
                // The draft is dropped, but such an objective may also have totals over all communities, which must be
                // restored.
                visit.Objective.Add(node, home, read.Own);
            }
        }

        visit.Outcome.Work += work;
        visit.Outcome.Evaluations += evaluations;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ArcsRead Read(int node, int from, ref BlockVisit visit) => _rule.Within is null
        ? visit.Links.Read(_level, node, new BlockLabels(_labels, visit.Changes, visit.First), from)
        : ReadWithin(node, from, _rule.Within, ref visit);

    /// <summary>
    /// Reads a lone node's arcs in a refinement. An arc that leaves the community is read as leading to the node's own
    /// label, so it is not listed. A lone node has no real link to its own label, so that link is set to 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private ArcsRead ReadWithin(int node, int from, int[] within, ref BlockVisit visit)
    {
        var labels = new LabelsWithin<BlockLabels>(new BlockLabels(_labels, visit.Changes, visit.First), within, within.At(node), from);
        return visit.Links.Read(_level, node, labels, from) with { Own = 0 };
    }

    /// <summary>Returns whether the node moves.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool ChooseCold(int node, int from, ArcsRead read, double stay, ref BlockVisit visit)
    {
        visit.Links.AddUp(read.Count, ref visit.Objective);
        var best = Visit.Cold(ref visit.Objective, visit.Links, read, from, stay, Unlinked(node));
        _margins.At(node) = TObjective.IsLinear ? best.Margin : 0;
        if (best.Community == from)
        {
            return false;
        }

        visit.Keep(new Move(node, from, best.Community, 0), best.Link, best.Rank - stay);
        return true;
    }

    /// <summary>
    /// As <see cref="ChooseCold"/>, with heat. The noise comes from the node's number, so it is the same on any thread.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool ChooseHeated(int node, int from, ArcsRead read, double stay, ref BlockVisit visit)
    {
        var stayRank = stay;
        var randomBits = RandomStream.Mix(_salt + (ulong)node);
        var best = Visit.Heated(ref visit.Objective, visit.Links, read, from, ref stayRank, Unlinked(node), _rule.Heat, randomBits);
        if (best.Community == from)
        {
            return false;
        }

        var gain = visit.Objective.Gain(visit.Links.Newest(best.Community), best.Link) - stay;
        visit.Keep(new Move(node, from, best.Community, (float)(best.Rank - stayRank - gain)), best.Link, gain);
        return true;
    }

    /// <summary>
    /// Offers the label that equals the node's own number as the empty community. Once the node has left it, that label
    /// is nearly always unused.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private UnlinkedOffers Unlinked(int node) => new(node, TObjective.MayGainUnlinked ? _rule.Distant.Span : []);

    /// <summary>What a block knows while it visits its nodes.</summary>
    private ref struct BlockVisit
    {
        public TObjective Objective;
        public Links Links;
        public int[] Changes;
        public int First;
        public int NextDraft;
        public Span<Move> Moves;
        public Outcome Outcome;

        /// <summary>Completes the removed node's move in a draft of its new community, and lets the rest of the block see both drafts.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Keep(Move move, long link, double gain)
        {
            var (home, destination) = (NextDraft, NextDraft + 1);
            NextDraft += 2;
            Objective.Copy(Links.Newest(move.To), destination);
            Objective.Add(move.Node, destination, link);
            Links.SetNewest(move.From, home);
            Links.SetNewest(move.To, destination);
            Changes.At(move.Node - First) = move.From ^ move.To;
            Moves[Outcome.Moves++] = move;
            Outcome.Gained += gain;
        }
    }

    private sealed class BlockScratch
    {
        public readonly int[] Nodes = new int[Blocks.MostNodes + 1];

        /// <summary>See <see cref="BlockLabels"/>.</summary>
        public readonly int[] Changes = new int[Blocks.MostNodes + 1];
    }
}
