using System.Collections.ObjectModel;
using System.Runtime.InteropServices;
using ModCsa.Kernel;
using ModCsa.Options;

namespace ModCsa.Analysis;

/// <summary>
/// Gives the communities of a partition the numbers of an earlier one. Pairs of an old and a new community are taken
/// by the nodes that they share, most first, and a pair is matched if neither has been. So the larger part of a split
/// keeps the number, and so does the larger of two that merge. A community that is left over gets a new number.
/// </summary>
internal sealed class NumberMatching
{
    private const int Unmatched = -1;

    private readonly PreviousLevel _before;
    private readonly int[] _sizes;
    private readonly Dictionary<int, int> _previousSizes;
    private readonly List<Overlap> _overlaps;

    /// <param name="before">Laid over the same nodes.</param>
    /// <param name="labels">Each node's community, from 0 without gaps. New numbers go to them in that order.</param>
    /// <param name="nextNumber">The lowest number that has never been used.</param>
    /// <param name="own">
    /// The number that each community has already, or -1. It settles ties, and stands where it is new, so that
    /// comparing a result with its previous one repeats its account.
    /// </param>
    public NumberMatching(PreviousLevel before, int[] labels, int nextNumber, int[]? own = null)
    {
        _before = before;
        _sizes = new int[labels.Append(-1).Max() + 1];
        _overlaps = CountOverlaps(labels);
        _previousSizes = new Dictionary<int, int>(before.Departed);
        foreach (var overlap in _overlaps)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_previousSizes, overlap.Old, out _) += overlap.Nodes;
        }

        Numbers = Match(own);
        NextNumber = nextNumber;
        for (var community = 0; own is not null && community < Numbers.Length; community++)
        {
            if (Numbers[community] == Unmatched && own[community] >= nextNumber)
            {
                Numbers[community] = own[community];
                NextNumber = Math.Max(NextNumber, own[community] + 1);
            }
        }

        foreach (ref var number in Numbers.AsSpan())
        {
            number = number == Unmatched ? NextNumber++ : number;
        }
    }

    /// <summary>Each community's lasting number.</summary>
    public int[] Numbers { get; }

    public int NextNumber { get; }

    /// <summary>Matches a partition that has numbers of its own, and gives those in the order of <see cref="Numbers"/>.</summary>
    /// <param name="before">Laid over the same nodes.</param>
    /// <param name="nextNumber">The lowest number that has never been used.</param>
    /// <param name="numbers">Each node's community, with any gaps.</param>
    public static (NumberMatching Matching, int[] Own) Of(PreviousLevel before, int nextNumber, int[] numbers)
    {
        var labels = Numbering.BySize(numbers);
        var own = new int[labels.Append(-1).Max() + 1];
        foreach (var (label, number) in labels.Zip(numbers))
        {
            own[label] = number;
        }

        var usable = Array.ConvertAll(own, number => number <= PreviousPartition.MostNumber ? number : Unmatched);
        return (new NumberMatching(before, labels, nextNumber, usable), own);
    }

    /// <summary>What became of each community, old or new.</summary>
    public Changes Account()
    {
        var sizes = Numbers.Zip(_sizes).ToDictionary();
        var arrived = new Dictionary<int, int>(sizes);
        Dictionary<int, Dictionary<int, int>> from = [];
        Dictionary<int, Dictionary<int, int>> to = [];
        HashSet<int> merged = [];
        HashSet<int> split = [];
        foreach (var (old, community, nodes) in _overlaps.OrderByDescending(overlap => overlap.Nodes).ThenBy(overlap => (overlap.Old, Numbers[overlap.New])))
        {
            var number = Numbers[community];
            arrived[number] -= nodes;
            if (number == old)
            {
                continue;
            }

            (CollectionsMarshal.GetValueRefOrAddDefault(from, number, out _) ??= [])[old] = nodes;
            (CollectionsMarshal.GetValueRefOrAddDefault(to, old, out _) ??= [])[number] = nodes;
            if (!sizes.ContainsKey(old) && IsMost(nodes, _previousSizes[old]))
            {
                merged.UnionWith([old, number]);
            }
            else if (!_previousSizes.ContainsKey(number) && IsMost(nodes, sizes[number]))
            {
                split.UnionWith([old, number]);
            }
        }

        return new Changes([.. sizes.Keys.Union(_previousSizes.Keys).Order().Select(Describe)], NextNumber);

        CommunityChange Describe(int number)
        {
            var change = new CommunityChange
            {
                Community = number,
                Size = sizes.GetValueOrDefault(number),
                PreviousSize = _previousSizes.GetValueOrDefault(number),
                Arrived = arrived.GetValueOrDefault(number),
                Departed = _before.Departed.GetValueOrDefault(number),
                From = from.TryGetValue(number, out var sources) ? sources : ReadOnlyDictionary<int, int>.Empty,
                To = to.TryGetValue(number, out var targets) ? targets : ReadOnlyDictionary<int, int>.Empty,
            };
            change.Status = change switch
            {
                { PreviousSize: 0 } => split.Contains(number) ? ChangeStatus.Split : ChangeStatus.New,
                _ when merged.Contains(number) => ChangeStatus.Merged,
                _ when split.Contains(number) => ChangeStatus.Split,
                { Size: 0 } => ChangeStatus.Gone,
                { Arrived: 0, Departed: 0, From.Count: 0, To.Count: 0 } => ChangeStatus.Unchanged,
                _ => ChangeStatus.Changed,
            };
            return change;
        }
    }

    private static bool IsMost(int part, int whole) => part > whole - part;

    private List<Overlap> CountOverlaps(int[] labels)
    {
        var shared = new Dictionary<long, int>();
        for (var node = 0; node < labels.Length; node++)
        {
            _sizes[labels[node]]++;
            if (_before.Numbers[node] is >= 0 and var old)
            {
                // A long's hash joins its halves, so two halves that are often equal would collide.
                CollectionsMarshal.GetValueRefOrAddDefault(shared, ((long)old * _sizes.Length) + labels[node], out _)++;
            }
        }

        return [.. shared.Select(pair => new Overlap((int)(pair.Key / _sizes.Length), (int)(pair.Key % _sizes.Length), pair.Value))];
    }

    private int[] Match(int[]? own)
    {
        var numbers = new int[_sizes.Length];
        Array.Fill(numbers, Unmatched);
        var largestSources = new int[_sizes.Length];
        HashSet<int> taken = [];
        _overlaps.Sort(ByPrecedence);
        foreach (var (old, community, nodes) in _overlaps)
        {
            // A few stray nodes must not give their number, and its label, to a community that mostly came from elsewhere.
            largestSources[community] = Math.Max(largestSources[community], nodes);
            if (numbers[community] == Unmatched && 2L * nodes >= largestSources[community] && taken.Add(old))
            {
                numbers[community] = old;
            }
        }

        return numbers;

        int ByPrecedence(Overlap first, Overlap second) =>
            first.Nodes != second.Nodes ? second.Nodes.CompareTo(first.Nodes)
            : HasNumber(first) != HasNumber(second) ? HasNumber(second).CompareTo(HasNumber(first))
            : _previousSizes[first.Old] != _previousSizes[second.Old] ? _previousSizes[second.Old].CompareTo(_previousSizes[first.Old])
            : first.Old != second.Old ? first.Old.CompareTo(second.Old)
            : first.New.CompareTo(second.New);

        bool HasNumber(Overlap overlap) => own?[overlap.New] == overlap.Old;
    }

    /// <summary>The nodes that were in the community numbered <paramref name="Old"/>, and are in the one labelled <paramref name="New"/>.</summary>
    private sealed record Overlap(int Old, int New, int Nodes);
}
