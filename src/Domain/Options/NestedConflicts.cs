namespace ModCsa.Options;

/// <summary>The options that have no sound meaning in a nested search, or outside one.</summary>
internal static class NestedConflicts
{
    /// <summary>Why the options are refused, or null if they are not.</summary>
    public static string? Of(SearchOptions options) => options switch
    {
        { Nested: false, LeafSize: not null } =>
            $"{Mention.Of("leaf-size")} says how far to divide communities, so it needs {Mention.Of("nested")}.",
        { Nested: false } => null,
        { Objective: not (Objective.Modularity or Objective.AsymmetricModularity or Objective.Cpm or Objective.Map) } =>
            $"{Mention.Of("nested")} goes with modularity, cpm and map. "
            + $"The {options.Definition.Name} objective has no form for communities within communities.",
        { Method: not Method.Csa } =>
            $"{Mention.Of("nested")} shares the tuned method's work among its levels, so it goes with no other {Mention.Of("method")}.",
        { Objective: Objective.Map } => OfMap(options),
        { MinSize: > 1, MaxSize: not null } =>
            $"With {Mention.Of("nested")}, give {Mention.Of("min-size")} or {Mention.Of("max-size")}, not both: "
            + "a community may have no division that meets the two.",
        _ => null,
    };

    private static string? OfMap(SearchOptions options)
    {
        var shaping = options switch
        {
            { LeafSize: not null } => "leaf-size",
            { MaxSize: not null } => "max-size",
            { MinSize: not null } => "min-size",
            { Communities: not null } => "communities",
            { HasFixed: true } => "fixed",
            _ => null,
        };
        var rating = options switch
        {
            { Stability: true } => "stability",
            { Alternatives: > 0 } => "alternatives",
            { Significance: > 0 } => "significance",
            { Robustness: > 0 } => "robustness",
            _ => null,
        };
        if (shaping is not null)
        {
            return $"With the map objective, {Mention.Of("nested")} takes the whole tree's shape from the data: "
                + $"leave {Mention.Of(shaping)} out.";
        }

        return rating is null ? null
            : $"{Mention.Of(rating)} compares partitions of one level, and with the map objective {Mention.Of("nested")} finds a tree. "
                + "Leave one of them out.";
    }
}
