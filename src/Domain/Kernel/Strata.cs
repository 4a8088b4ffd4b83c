using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

/// <summary>What a node carries into one stratum: a layer, or the edges of one sign, with a null model of its own.</summary>
internal record struct StratumMass(int Stratum, long Out, long In);

/// <summary>The masses of a level whose graph has several strata. A node lists only those that it is in.</summary>
internal sealed class Strata(int count, int[] starts, StratumMass[] masses)
{
    private int[] _starts = starts;
    private StratumMass[] _masses = masses;
    private int[] _places = [];

    public int Count => count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<StratumMass> Of(int node) => _masses.Run(_starts.At(node), _starts.At(node + 1));

    /// <summary>How many masses the first <paramref name="nodes"/> nodes list.</summary>
    public int Listed(int nodes) => _starts[nodes];

    /// <summary>Fills this with the masses of <paramref name="fine"/>, summed over each group.</summary>
    public void Contract(Strata fine, Groups groups)
    {
        var starts = Scratch.Reserve(ref _starts, groups.Count + 1);
        var masses = Scratch.Reserve(ref _masses, fine.Listed(groups.Members.Length));
        Scratch.Fill(Scratch.Reserve(ref _places, count).AsSpan(), -1);
        for (int group = 0, written = 0; group < groups.Count; starts[++group] = written)
        {
            foreach (var node in groups[group])
            {
                foreach (var part in fine.Of(node))
                {
                    ref var place = ref _places[part.Stratum];
                    if (place < starts[group])
                    {
                        masses[place = written++] = part;
                    }
                    else
                    {
                        masses[place] = new StratumMass(part.Stratum, masses[place].Out + part.Out, masses[place].In + part.In);
                    }
                }
            }
        }
    }
}
