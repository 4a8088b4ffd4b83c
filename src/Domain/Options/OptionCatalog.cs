namespace ModCsa.Options;

/// <summary>Turns settings into options and back, and refuses what a search cannot honour.</summary>
internal static class OptionCatalog
{
    public static IReadOnlyList<Option> All => OptionDefinitions.All;

    public static Option? Find(string name) => Array.Find(OptionDefinitions.All, option => option.Name == name);

    /// <summary>Later settings win. One under another method's prefix is checked, and then passed over.</summary>
    public static SearchOptions Resolve(IEnumerable<Setting> settings)
    {
        var options = new SearchOptions();
        List<Setting> all = [.. settings];

        // The method picks the preset that the other settings change.
        foreach (var setting in all.FindAll(setting => setting.Name == "method"))
        {
            options = Apply(options, setting.Name, setting);
        }

        foreach (var setting in all.FindAll(setting => setting.Name != "method"))
        {
            if (setting.Name.Split('.') is [var prefix, var name] && OptionText.ParseMethod(prefix) is { } method && Find(name)?.Methods is not null)
            {
                var applied = Apply(method == options.Method ? options : new SearchOptions { Method = method }, name, setting);
                options = method == options.Method ? applied : options;
            }
            else
            {
                options = Apply(options, setting.Name, setting);
            }
        }

        Validate(options);
        return options;
    }

    /// <summary>The settings that steer this search. <see cref="Resolve"/> reads them back.</summary>
    public static IReadOnlyList<Setting> Describe(SearchOptions options)
    {
        var settings = new List<Setting>();
        foreach (var option in All)
        {
            if (option.ShapesSearch && option.AppliesTo(options.Method) && option.Format(options) is { } text)
            {
                settings.Add(new Setting(option.Name, text, option.Name));
            }
        }

        return settings;
    }

    public static void Validate(SearchOptions options)
    {
        foreach (var option in All)
        {
            if (option.Methods is null && option.Format(options) is { } text)
            {
                Apply(options, option.Name, new Setting(option.Name, text, Mention.Of(option.Name)));
            }
        }

        var (objective, tuning) = (options.Definition, options.Tuning);
        var conflict = options switch
        {
            { Criterion.Resolution: null } when objective.HasResolution => $"The {objective.Name} objective needs a resolution: give {Mention.Of("resolution")}, such as 0.05.",
            { Resolution: not null } when !objective.HasResolution => $"The {objective.Name} objective has no resolution: leave {Mention.Of("resolution")} out.",
            { HasInitial: true } or { HasFixed: true } when objective.GroupsEdges =>
                $"{objective.Title} groups edges, so it takes no {Mention.Of("initial")} or {Mention.Of("fixed")} partition of nodes.",
            { HasPrevious: true } when objective.GroupsEdges =>
                $"{objective.Title} groups edges, so it takes no {Mention.Of("previous")} partition of nodes.",
            { Inertia: > 0, TakesInertia: false } =>
                $"{Mention.Of("inertia")} is a price in edge weights, which the {objective.Name} objective does not count in. Leave it out: communities still keep their numbers.",
            { Previous: not null, PreviousLabels: not null } => "The previous partition is given both by name and as labels. Give one of them.",
            { HasSizeLimits: true } when objective.GroupsEdges =>
                $"{objective.Title} groups edges, and {Mention.Of("max-size")}, {Mention.Of("min-size")} and {Mention.Of("communities")} limit communities of nodes.",
            { Stability: true } when objective.GroupsEdges =>
                $"{Mention.Of("stability")} rates each node's community, and {objective.Title.ToLowerInvariant()} groups edges. Try {Mention.Of("alternatives")}.",
            { NodeRating: { } rating } when objective.GroupsEdges =>
                $"{Mention.Of(rating)} needs one community for each node, and {objective.Title.ToLowerInvariant()} groups edges.",
            { Prove: not null, Objective: not (Objective.Modularity or Objective.Cpm) } =>
                $"{Mention.Of("prove")} bounds modularity and cpm. There is no bound for the {objective.Name} objective.",
            { Prove: not null, AppliedInertia: > 0 } =>
                $"{Mention.Of("prove")} bounds the score, and this search gives up some of that to keep nodes in place. Add {Mention.Of("inertia", "0")}.",
            { Effort: SearchEffort.Quick or SearchEffort.Thorough } when options.Method != Method.Csa || tuning.Cycles > 0 =>
                $"{Mention.Of("effort")} counts the tuned method's work, so it goes with neither another {Mention.Of("method")} nor {Mention.Of("cycles")}.",
            _ when NestedConflicts.Of(options) is { } nested => nested,
            { Fixed: not null, FixedLabels: not null } => "The fixed groups are given both by name and as labels. Give one of them.",
            { Workers: < 1 or > 4096 } => $"{Mention.Of("workers")} must be from 1 to 4096.",
            _ when options.MinSize > options.MaxSize => $"{Mention.Of("min-size")} cannot be above {Mention.Of("max-size")}.",
            _ when tuning.CoreCrossovers + tuning.Crossovers + tuning.Mutations == 0 => "core-crossovers, crossovers and mutations cannot all be 0.",
            _ when tuning.BankLimit < tuning.BankSize => "bank-limit cannot be below bank-size.",
            _ when tuning.CopyMost < tuning.CopyLeast => "copy-most cannot be below copy-least.",
            _ when tuning.DCutStart < tuning.DCutEnd => "d-cut-start cannot be below d-cut-end.",
            _ when tuning.StartTemperature < tuning.EndTemperature => "start-temperature cannot be below end-temperature.",
            { TimeLimit: null, MaxTrials: null, Tuning: { Cycles: 0, Patience: 0, WorkLimit: 0 } } =>
                $"With cycles, patience and work-limit all 0 the search would never end: set one, or give {Mention.Of("time-limit")} or {Mention.Of("max-trials")}.",
            _ => null,
        };
        if (conflict is not null)
        {
            throw new InputException(conflict);
        }
    }

    private static SearchOptions Apply(SearchOptions options, string name, Setting setting)
    {
        var option = Find(name) ?? throw new InputException($"{setting.Origin}: there is no option {Printable.Quote(setting.Name)}.{Suggestion.For(name, All.Select(known => known.Name))}");
        return !option.AppliesTo(options.Method)
            ? throw new InputException($"{setting.Origin}: the {OptionText.Of(options.Method)} method has no use for {name}.")
            : option.Apply(options, setting.Text) ?? throw new InputException($"{setting.Origin}: expected {option.Expected}, but got {Printable.Quote(setting.Text)}.{Suggestion.For(setting.Text, option.Choices)}");
    }
}
