using ModCsa.Formats;

namespace ModCsa.Pictures.Drawing;

/// <summary>Where the map of a large network lies in its panel: the discs of the largest communities, and their labels.</summary>
internal sealed class MapView
{
    public const int MostDiscs = 300;

    private const int MostNamedBeside = 150;
    private const double SmallestLabelled = 7;

    private readonly Picture _picture;

    /// <summary>By community, the name of its strongest member.</summary>
    private readonly string[] _mainNodes;

    public MapView(Picture picture)
    {
        const double Width = Sheet.UsualWidth - (2 * Sheet.Margin);
        _picture = picture;
        var shown = picture.Layout.Discs!.Take(MostDiscs).ToList();
        View = new Viewport(Box.Around(shown.Select(disc => disc.Box)), Width, tallest: 0.85 * Width, largestScale: 1);
        Discs = [.. shown.Select(View.Of)];
        _mainNodes = Lettering.ShortenApart([.. Discs.Select((_, community) => picture.Names[picture.Network.Members[community][0].Node])]);
        Labels = new Labels(View);
        foreach (var disc in Discs)
        {
            Labels.KeepClear(disc.Box.Grown(-0.15 * disc.R));
        }

        foreach (var (community, disc) in Discs.Index())
        {
            AddLabels(community, disc);
        }
    }

    public Viewport View { get; }

    /// <summary>By community.</summary>
    public Circle[] Discs { get; }

    public Labels Labels { get; }

    /// <summary>As many lines as fit: the community's name, its size, and its typical value or else its main node.</summary>
    private void AddLabels(int community, Circle disc)
    {
        var name = _picture.ShortNameOf(community);
        var large = Math.Min(16, 7 + (disc.R / 4.5));
        if (disc.R < SmallestLabelled || Lettering.Width(name, large, bold: true) > 2 * disc.R)
        {
            if (community < MostNamedBeside)
            {
                Labels.AddBeside(name, disc, size: 9, community: community, suits: box => IsClearlyNearest(disc, box));
            }

            return;
        }

        var small = Math.Clamp(disc.R / 3.6, 9, 12);
        var count = _picture.Network.Members[community].Length;
        string[] sizes = [Printable.Count(count, _picture.Graph.NodeNoun), Printable.Number(count)];
        string?[] wanted = [sizes.FirstOrDefault(Fits), Detail(community)];
        var mostLines = (int)Math.Max(0, ((1.6 * disc.R) - large) / (1.2 * small));
        string[] lines = [.. wanted.OfType<string>().Where(Fits).Take(mostLines)];

        var top = disc.Y - (0.6 * small * lines.Length);
        var title = new Label(name, disc.X, top, large, disc with { R = 0 })
        {
            Colour = Palette.Ink,
            Community = community,
            HasHalo = _picture.Network.Nesting is not null,
        };
        Labels.Add(title with { IsBold = true });
        foreach (var (row, line) in lines.Index())
        {
            Labels.Add(title with { Text = line, Y = top + (0.55 * large) + ((0.6 + (1.2 * row)) * small), Size = small });
        }

        bool Fits(string text) => Lettering.Width(text, small) <= 1.7 * disc.R;
    }

    /// <summary>A label that lies as close to another disc would not say which one it names.</summary>
    private bool IsClearlyNearest(Circle own, Box label)
    {
        const double Lead = 2;
        return Discs.All(other => other == own || Gap(other) > Gap(own) + Lead);

        double Gap(Circle disc) => Circle.Length(disc.X - label.X, disc.Y - label.Y) - disc.R;
    }

    private string? Detail(int community) =>
        _picture.Annotation is { } annotation ? annotation.Typical(community)
        : _mainNodes[community].Any(char.IsLetter) ? _mainNodes[community]
        : null;
}
