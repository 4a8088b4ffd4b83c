using ModCsa.Graphs;

namespace ModCsa.Pictures.Layout;

/// <summary>Every node at once, each community in its own region. In a small network, every name has room of its own.</summary>
internal sealed class WholeLayout
{
    public const double NameSize = 11;
    public const int MostNamed = 150;

    private const int LongestInside = 3;
    private const double NameHeight = Lettering.Height * NameSize;

    private readonly double[] _radii;
    private readonly double[] _nameWidths;
    private readonly Body[] _bodies;

    /// <param name="names">Null to leave no room for them.</param>
    public WholeLayout(PartitionedNetwork network, string[]? names)
    {
        var (graph, count) = (network.Graph, network.Graph.NodeCount);
        string[]? shown = names is not null && count <= MostNamed ? Lettering.ShortenApart(names) : null;
        HasNamesInside = shown?.All(name => name.Length <= LongestInside) == true;
        var hasNamesBeside = shown is not null && !HasNamesInside;
        _nameWidths = hasNamesBeside ? Array.ConvertAll(shown!, name => Lettering.Width(name, NameSize)) : new double[count];
        var least = HasNamesInside ? shown!.Select(name => (Lettering.Width(name, NameSize - 1) / 2) + 0.5).Append(8).Max() : 3;
        var strongest = network.Strengths.DefaultIfEmpty().Max();
        var growth = HasNamesInside ? 9 : Math.Min(20, 9 + (0.3 * Math.Sqrt(count)));
        _radii = Array.ConvertAll(network.Strengths, strength => NodeForces.Radius(strength, strongest, least, growth));
        NameSides = new int[count];
        _bodies = new Body[count];

        // Each community gets a disc, over which the nodes whose home it is are spread.
        var groups = network.Members
            .Select((members, community) => members.Select(member => member.Node).Where(node => network.Homes[node] == community).ToArray())
            .ToArray();
        var discs = CommunityLayout.Place(Array.ConvertAll(groups, group => Math.Sqrt(group.Sum(Area) / Math.PI)), network.Ties, 0.1);
        IEnumerable<(int[] Nodes, Circle Disc)> homes = network.Nesting is { } nesting
            ? nesting.Children[CommunityTree.Root].SelectMany(top => HomesWithin(nesting, top, discs[nesting.Tops[top]]))
            : groups.Zip(discs);
        foreach (var (group, disc) in homes.Where(home => home.Nodes.Length > 0))
        {
            foreach (var (node, body) in group.Zip(NodeForces.Spread(disc, Array.ConvertAll(group, node => _radii[node]))))
            {
                _bodies[node] = body;
            }
        }

        // Forces then settle the nodes, and what still overlaps is moved apart: first names, then whole communities.
        groups = Array.FindAll(groups, group => group.Length > 0);
        NodeForces.Settle(
            _bodies,
            [.. graph.Edges().Where(edge => graph.Weight(edge.Index) > 0).Select(edge => (edge.Source, edge.Target))],
            steps: count < 300 ? 180 : 120,
            length: shown is null ? 19 : 30,
            reach: 2 * discs.Select(disc => disc.R).DefaultIfEmpty().Max(),
            widening: 1.25,
            hasNamesBeside ? () => MakeRoom(groups) : null);
        for (var round = 0; hasNamesBeside && round < 2000 && MakeRoom(groups); round++)
        {
        }

        PartSubcommunities(network.Nesting);
        Separation.PartGroups(groups, _bodies, BoxOf);

        // Nodes that hold their names are large, and a small network has the room to show the edges between them.
        var stretch = HasNamesInside ? Math.Clamp(1.6 - (count / 200.0), 1, 1.5) : 1;
        Array.ForEach(_bodies, body => (body.X, body.Y) = (stretch * body.X, stretch * body.Y));
        Nodes = [.. _bodies.Zip(_radii, (body, radius) => new Circle(body.X, body.Y, radius))];
    }

    public Circle[] Nodes { get; }

    /// <summary>Every name is short enough to be written in its node.</summary>
    public bool HasNamesInside { get; }

    /// <summary>Where each node's name has room: -1 above, 1 below, and 0 if none was left.</summary>
    public int[] NameSides { get; }

    /// <summary>A node with its name.</summary>
    public Box BoxOf(int node)
    {
        var mark = new Circle(_bodies[node].X, _bodies[node].Y, _radii[node]);
        var nameY = mark.Y + (NameSides[node] * (mark.R + 1 + (NameHeight / 2)));
        return NameSides[node] == 0 ? mark.Box : mark.Box.With(Box.At(mark.X, nameY, _nameWidths[node], NameHeight));
    }

    /// <summary>A community's children, and any nodes that it holds itself, largest first.</summary>
    private static IEnumerable<(int? Child, int[] Nodes)> PartsOf(Nesting nesting, int community) => nesting.Children[community]
        .Select(child => (Child: (int?)child, Nodes: nesting.NodesOf(child).ToArray()))
        .Append((Child: null, Nodes: [.. nesting.OwnNodes[community]]))
        .Where(part => part.Nodes.Length > 0)
        .OrderByDescending(part => part.Nodes.Length);

    /// <summary>Shares a community's disc among its leaves.</summary>
    private static IEnumerable<(int[] Nodes, Circle Disc)> HomesWithin(Nesting nesting, int community, Circle disc)
    {
        var parts = PartsOf(nesting, community).ToList();
        if (parts.Count > CirclePacking.MostCircles)
        {
            return [([.. parts.SelectMany(part => part.Nodes)], disc)];
        }

        return parts.Zip(CirclePacking.Into(disc, parts.Select(part => part.Nodes.Length)))
            .SelectMany(part => part.First.Child is { } child ? HomesWithin(nesting, child, part.Second) : [(part.First.Nodes, part.Second)]);
    }

    /// <summary>Moves siblings apart, from the deepest up, so that their outlines do not cross.</summary>
    private void PartSubcommunities(Nesting? nesting)
    {
        for (var community = (nesting?.Tops.Length ?? 0) - 1; community >= 0; community--)
        {
            Separation.PartGroups([.. PartsOf(nesting!, community).Select(part => part.Nodes)], _bodies, BoxOf);
        }
    }

    private double Area(int node) => Math.Max(
        Math.PI * CommunityLayout.Spacing * CommunityLayout.Spacing,
        2 * (Math.Max(2 * _radii[node], _nameWidths[node]) + 6) * ((2 * _radii[node]) + (_nameWidths[node] > 0 ? NameHeight : 0) + 6));

    /// <summary>A name goes on its node's outer side, where fewer edges run. Returns whether anything still had to move.</summary>
    private bool MakeRoom(int[][] groups)
    {
        var moved = false;
        foreach (var group in groups)
        {
            var middle = group.Average(node => _bodies[node].Y);
            foreach (var node in group.Where(node => NameSides[node] == 0))
            {
                NameSides[node] = _bodies[node].Y > middle ? 1 : -1;
            }

            moved |= Separation.PartNodes(group, _bodies, BoxOf);
        }

        return moved;
    }
}
