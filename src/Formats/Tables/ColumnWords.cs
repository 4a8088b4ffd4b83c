namespace ModCsa.Formats.Tables;

/// <summary>The words by which people and programs head their columns. Case, spaces, punctuation and a unit in brackets do not count.</summary>
internal static class ColumnWords
{
    private static readonly string[] Fillers = ["node", "vertex", "name", "label", "id"];

    private static readonly string[][] Ends =
    [
        ["source", "target"], ["from", "to"], ["src", "dst"], ["src", "dest"], ["src", "tgt"], ["src", "trg"], ["src", "target"],
        ["source", "destination"], ["source", "dest"], ["origin", "destination"], ["origin", "dest"], ["sender", "receiver"],
        ["sender", "recipient"], ["ego", "alter"], ["citing", "cited"], ["quelle", "ziel"], ["von", "nach"], ["origen", "destino"], ["source", "cible"],
    ];

    // Weaker than the words above: they could be nodes, so they do not make a row a header on their own.
    private static readonly string[][] Roles =
    [
        ["startid", "endid"], ["startnode", "endnode"], ["subject", "object"], ["subjectid", "objectid"], ["subj", "obj"], ["head", "tail"], ["headid", "tailid"],
    ];

    private static readonly string[] Weights = ["weight", "weights", "edgeweight", "wt", "w", "gewicht", "poids", "peso", "value"];

    private static readonly string[] Measures = ["rating", "ratings", "stars", "score", "count", "plays", "quantity", "amount", "price"];

    private static readonly string[] Communities =
    [
        Labelling.Attribute, "communityid", "modularityclass", "cluster", "clusterid", "module", "moduleid", "membership", "partition", "comm",
        "leiden", "louvain", "block", "group", "class",
    ];

    public static string Normal(string name)
    {
        var letters = new char[name.Length];
        var length = 0;
        foreach (var character in name.AsSpan(0, name.AsSpan().IndexOfAny('(', '[') is > 0 and var unit ? unit : name.Length))
        {
            if (char.IsLetterOrDigit(character))
            {
                letters[length++] = char.ToLowerInvariant(character);
            }
        }

        return new string(letters, 0, length);
    }

    /// <summary>The columns of source and target, or null.</summary>
    public static int[]? FindEnds(string[] names)
    {
        var normal = Array.ConvertAll(names, Normal);
        return FindPair(normal, Ends) ?? FindPair(Array.ConvertAll(normal, WithoutFillers), Ends);
    }

    /// <summary>The ends as graph databases and triples name them, or null. Neo4j may put a field's own name before the colon.</summary>
    public static int[]? FindRoles(string[] names) => FindPair(Array.ConvertAll(names, name => Normal(name[(name.IndexOf(':') + 1)..])), Roles);

    /// <summary>Two neighbouring columns such as gene1 and gene2, or null. Nodes are named like that too, so it is only a hint.</summary>
    public static int[]? FindTwins(string[] names)
    {
        for (var at = 0; at + 1 < names.Length; at++)
        {
            if ((Normal(names[at]), Normal(names[at + 1])) is ([_, .., var one] left, [_, .., var two] right)
                && left[..^1] == right[..^1] && (one, two) is ('1', '2') or ('a', 'b') or ('i', 'j') or ('u', 'v') or ('x', 'y'))
            {
                return [at, at + 1];
            }

            if ((Normal(names[at]), Normal(names[at + 1])) is ([_, .., '2'] second, [_, .., '1'] first) && first[..^1] == second[..^1])
            {
                return [at + 1, at];
            }
        }

        return null;
    }

    public static int FindWeight(string[] names) => Find(names, Weights);

    /// <summary>Whether a column of numbers with this name says how much, and so holds no nodes.</summary>
    public static bool IsMeasure(string name) => Measures.Contains(Normal(name));

    /// <summary>Whether two columns hold the ids of different things, as userId and movieId do.</summary>
    public static bool AreIdsOfTwoKinds(string one, string other) =>
        (Normal(one), Normal(other)) is ([_, .., 'i', 'd'] first, [_, .., 'i', 'd'] second) && first != second;

    public static int FindCommunity(string[] names) => Find(names, Communities);

    /// <summary>The column that has the earliest of the words, or -1.</summary>
    public static int Find(string[] names, params string[] words)
    {
        var normal = Array.ConvertAll(names, Normal);
        foreach (var word in words)
        {
            if (Array.IndexOf(normal, word) is >= 0 and var column)
            {
                return column;
            }
        }

        return -1;
    }

    /// <summary>The column of a name that the user gave: spelt exactly, or else in any letter case. Otherwise -1.</summary>
    public static int FindNamed(string[] names, string name) =>
        Array.IndexOf(names, name) is >= 0 and var exact
            ? exact
            : Array.FindIndex(names, other => other.TrimStart('#').Equals(name, StringComparison.OrdinalIgnoreCase));

    public static bool IsIndex(string name) => Normal(name) is "" or "unnamed0" or "index" or "id" or "edge" or "edgeid" or "row" or "no" or "nr";

    private static int[]? FindPair(string[] words, string[][] pairs)
    {
        foreach (var pair in pairs)
        {
            if (Array.IndexOf(words, pair[0]) is >= 0 and var source && Array.IndexOf(words, pair[1]) is >= 0 and var target)
            {
                return [source, target];
            }
        }

        return null;
    }

    private static string WithoutFillers(string word)
    {
        foreach (var filler in Fillers)
        {
            word = word.Replace(filler, "", StringComparison.Ordinal);
        }

        return word;
    }
}
