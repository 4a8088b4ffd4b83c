using ModCsa.Formats;
using ModCsa.Formats.Attributes;
using ModCsa.Formats.Text;

namespace ModCsa.Pictures;

/// <summary>
/// What the communities are made of by one attribute of the nodes, and how well the two agree. The figure's table and the
/// report's cards take their numbers from here. A share is always one of all the community's members, with a value or without.
/// </summary>
internal abstract class Annotation(PartitionedNetwork network, string name)
{
    public const string NoValue = "no value";

    public string Name => name;

    /// <summary>Over the nodes that have a value, if any has.</summary>
    public Comparison? Agreement => field ??= Compare();

    public string Finding
    {
        get
        {
            if (Agreement is not { } agreement)
            {
                return $"No node has a value for '{Lettering.Shorten(Name)}'.";
            }

            var missing = Groups.Count(group => group < 0);
            return $"Agreement with '{Lettering.Shorten(Name)}': NMI {agreement.Nmi:F3}, adjusted Rand index {agreement.AdjustedRand:F3}"
                + (this is QuantityAnnotation ? ", with its numbers cut into fifths" : "")
                + (missing > 0 ? $", leaving out {Printable.Count(missing, network.Graph.NodeNoun)} without a value." : ".");
        }
    }

    /// <summary>By node, the group that the agreement puts it in, or -1 if it has no value.</summary>
    protected abstract int[] Groups { get; }

    /// <param name="kind">Null to tell it from the column.</param>
    public static Annotation Of(PartitionedNetwork network, AttributeColumn column, AnnotationKind? kind = null)
    {
        var values = new AnnotationValues(network.Graph, column, kind);
        return values.Kind == AnnotationKind.Quantity
            ? new QuantityAnnotation(network, column.Name, values.Numbers!)
            : new ClassAnnotation(network, column.Name, values);
    }

    /// <summary>How many of a community's members have no value.</summary>
    public int MissingIn(int community) => NodesOf(community).Count(node => Groups[node] < 0);

    /// <summary>Such as "12 (4%)". Only none is 0%, and only all are 100%.</summary>
    public string ShareOf(int community, int count)
    {
        var all = network.Members[community].Length;
        var percent = $"{100.0 * count / all:F0}" switch
        {
            "0" when count > 0 => "<1",
            "100" when count < all => ">99",
            var rounded => rounded,
        };
        return $"{Printable.Number(count)} ({percent}%)";
    }

    /// <summary>The lines of a community's card, each a name and its value.</summary>
    public IEnumerable<(string Name, string Value)> CardOf(int community) => MissingIn(community) is > 0 and var missing
        ? Describe(community).Append((NoValue, ShareOf(community, missing)))
        : Describe(community);

    /// <summary>A few words for a community's disc on a map, or null if no member has a value.</summary>
    public abstract string? Typical(int community);

    /// <summary>The card's lines about the members that have a value.</summary>
    protected abstract IEnumerable<(string Name, string Value)> Describe(int community);

    protected IEnumerable<int> NodesOf(int community) => network.Members[community].Select(member => member.Node);

    private Comparison? Compare()
    {
        int[] known = [.. Enumerable.Range(0, Groups.Length).Where(node => Groups[node] >= 0)];
        return known.Length == 0
            ? null
            : Comparison.Of(Array.ConvertAll(known, node => network.Homes[node]), Array.ConvertAll(known, node => Groups[node]));
    }
}
