using static ModCsa.Options.OptionText;

namespace ModCsa.Options;

/// <summary>Every option of a search.</summary>
internal static class OptionDefinitions
{
    private static readonly Method[] Banked = [Method.Csa, Method.Paper];
    private static readonly Method[] Annealed = [Method.Sa];

    public static Option[] All { get; } =
    [
        Choice("objective", "What to optimise", ObjectiveNames, o => Of(o.Objective), (o, text) => o with { Objective = ParseObjective(text)!.Value }) with { Topic = OptionTopic.Objective },
        new("resolution", "Higher gives smaller communities. Modularity's default is 1; cpm needs one.", "a number from 0 to 1e100",
            o => Of(o.Criterion.Resolution), (o, text) => ParseReal(text) is >= 0 and <= 1e100 and var value ? o with { Resolution = value } : null)
        { Kind = OptionKind.Real, Topic = OptionTopic.Objective, ValueName = "G" },
        new("coupling", "The weight that ties a node's states in two layers together; 1 by default.", "a number from 0 to 1e100",
            o => Of(o.Coupling), (o, text) => ParseReal(text) is >= 0 and <= 1e100 and var value ? o with { Coupling = value } : null)
        { Kind = OptionKind.Real, Topic = OptionTopic.Objective, ValueName = "W" },
        Flag("ordered", "Couple only neighbouring layers, as for slices of time.", o => o.Ordered, (o, value) => o with { Ordered = value }) with { Topic = OptionTopic.Objective },
        new("inertia", "With a previous partition, the price of each node that leaves its community, in mean edge weights; 0.07 by default.",
            "a number from 0 to 1000", o => Of(o.Inertia), (o, text) => ParseReal(text) is >= 0 and <= 1000 and var value ? o with { Inertia = value } : null)
        { Kind = OptionKind.Real, Topic = OptionTopic.Objective, ValueName = "PRICE" },
        Count("max-size", "No community has more nodes than this.", o => o.MaxSize, (o, value) => o with { MaxSize = value }),
        Count("min-size", "No community has fewer nodes than this.", o => o.MinSize, (o, value) => o with { MinSize = value }),
        Count("communities", "There are exactly this many communities.", o => o.Communities, (o, value) => o with { Communities = value }) with { ValueName = "K" },
        Flag("nested", "Find communities within communities: the shortest multilevel code with map, or else divide each until it is small.",
            o => o.Nested, (o, value) => o with { Nested = value }) with { Topic = OptionTopic.Objective },
        Count("leaf-size", "When nested, a community of more nodes than this is searched as a graph of its own; 10 by default.",
            o => o.LeafSize, (o, value) => o with { LeafSize = value }),
        Choice("method", "How to search", Methods, o => Of(o.Method), (o, text) => o with { Method = ParseMethod(text)!.Value })
            with { Description = "csa (tuned), paper (Mod-CSA as published) or sa (simulated annealing).", Topic = OptionTopic.Method },
        new("seed", "The random seed. The same seed gives the same answer.", "a whole number",
            o => Of(o.Seed), (o, text) => ParseWhole(text) is { } value ? o with { Seed = value } : null) { Kind = OptionKind.Whole, Topic = OptionTopic.Common },
        Choice("effort", "How much to search", Efforts, o => Of(o.Effort), (o, text) => o with { Effort = (SearchEffort?)IndexOf(Efforts, text) })
            with { Description = "How much to search: quick, normal (the default) or thorough. Each is repeatable.", Topic = OptionTopic.Common, ShapesSearch = false },
        new("time-limit", "Search for this long, such as 30s, 10m or 8h.", DurationExample,
            o => Of(o.TimeLimit), (o, text) => ParseDuration(text) is { } value ? o with { TimeLimit = value } : null)
        { Kind = OptionKind.Duration, Topic = OptionTopic.Common, ShapesSearch = false },
        new("max-trials", "Search for this many trials. Unlike a time limit, this is repeatable.", "a whole number of at least 1",
            o => Of(o.MaxTrials), (o, text) => ParseWhole(text) is >= 1 and var value ? o with { MaxTrials = value } : null)
        { Kind = OptionKind.Whole, Topic = OptionTopic.Limit, ShapesSearch = false },
        new("target", "End early at a score this good.", "a number", o => Of(o.Target), (o, text) => ParseReal(text) is { } value ? o with { Target = value } : null)
        { Kind = OptionKind.Real, Topic = OptionTopic.Limit, ValueName = "SCORE", ShapesSearch = false },
        Flag("stability", "Add a number from 0 to 1 per node: how well near-optimal partitions agree on its community.",
            o => o.Stability, (o, value) => o with { Stability = value }) with { Topic = OptionTopic.Analysis, ShapesSearch = false },
        Flag("roles", "Add each node's participation coefficient and within-community z-score.",
            o => o.Roles, (o, value) => o with { Roles = value }) with { Topic = OptionTopic.Analysis, ShapesSearch = false },
        new("alternatives", "Also give the K best clearly different partitions, with their scores and distances from the best.", "a whole number from 1 to 100",
            o => o.Alternatives == 0 ? null : Of((long)o.Alternatives), (o, text) => ParseWhole(text) is >= 1 and <= 100 and var value ? o with { Alternatives = (int)value } : null)
        { Kind = OptionKind.Whole, Topic = OptionTopic.Analysis, ValueName = "K", ShapesSearch = false },
        Repeats("significance", "Then search N random graphs with the same degrees, each for as many trials, and say how the score compares.",
            o => o.Significance, (o, value) => o with { Significance = value }),
        Repeats("robustness", "Then search N times with a random tenth of the edges left out, and rate each node and community from 0 to 1.",
            o => o.Robustness, (o, value) => o with { Robustness = value }),
        new("prove", "Then work for at most this long, such as 30s, on an upper bound: a proof of how much better any partition can be.", DurationExample,
            o => Of(o.Prove), (o, text) => ParseDuration(text) is { } value ? o with { Prove = value } : null)
        { Kind = OptionKind.Duration, Topic = OptionTopic.Analysis, ShapesSearch = false },

        Whole("cycles", "With no limit given, end after this many cycles of the bank; 0 to end by counted work.", 0, 1_000_000,
            t => t.Cycles, (t, value) => t with { Cycles = (int)value }) with { Topic = OptionTopic.Limit, ShapesSearch = false },
        Whole("patience", "With no limit given, end after the work of this many sweeps of the graph per node without a new best; 0 to switch off.", 0, int.MaxValue,
            t => t.Patience, (t, value) => t with { Patience = (int)value }) with { ShapesSearch = false },
        Whole("patience-limit", "The most work that patience allows (per 1,000 nodes on larger graphs), unless finding the best took more.", 1, long.MaxValue,
            t => t.PatienceLimit, (t, value) => t with { PatienceLimit = value }) with { ShapesSearch = false },
        Whole("work-limit", "With no limit given, end after this much counted work (about one unit per edge read); 0 to switch off.", 0, long.MaxValue,
            t => t.WorkLimit, (t, value) => t with { WorkLimit = value }) with { ShapesSearch = false },
        Whole("width", "Trials in flight. Raise it to about twice the workers of a large cluster.", 1, 65536,
            t => t.Width, (t, value) => t with { Width = (int)value }) with { Topic = OptionTopic.Method },
        Choice("distance", "The distance between partitions", Distances, o => Of(o.Tuning.Distance),
            (o, text) => o with { Tuning = o.Tuning with { Distance = ParseDistance(text)!.Value } }) with { Topic = OptionTopic.Method, Methods = Banked },
        Whole("distance-sample", "Distances look at this many nodes at most; 0 for all.", 0, int.MaxValue,
            t => t.DistanceSample, (t, value) => t with { DistanceSample = (int)value }),
        Whole("bank-size", "Random partitions in the first bank.", 2, 10_000, t => t.BankSize, (t, value) => t with { BankSize = (int)value }),
        Whole("expansion", "Random partitions that each further cycle adds.", 2, 10_000, t => t.Expansion, (t, value) => t with { Expansion = (int)value }),
        Whole("bank-limit", "The bank grows no larger: past this, new partitions replace the worst.", 2, 10_000,
            t => t.BankLimit, (t, value) => t with { BankLimit = (int)value }),
        Whole("rounds", "Deadlocks that end a cycle.", 1, 1000, t => t.Rounds, (t, value) => t with { Rounds = (int)value }),
        Whole("seeds", "Seeds per iteration.", 1, 10_000, t => t.Seeds, (t, value) => t with { Seeds = (int)value }),
        Switch("overlap", "Start an iteration before all results of the last are in.", t => t.Overlap, (t, value) => t with { Overlap = value }),
        Switch("isolate", "An expansion's partitions spend their first round among themselves.", t => t.Isolate, (t, value) => t with { Isolate = value }),
        Whole("core-crossovers", "Core crossovers per seed.", 0, 1000, t => t.CoreCrossovers, (t, value) => t with { CoreCrossovers = (int)value }),
        Whole("crossovers", "Convergent or divisive copies per seed.", 0, 1000, t => t.Crossovers, (t, value) => t with { Crossovers = (int)value }),
        Whole("mutations", "Random merges or splits per seed.", 0, 1000, t => t.Mutations, (t, value) => t with { Mutations = (int)value }),
        Whole("cores-only-above", "On graphs with more nodes than this, core crossovers replace the other trials.", 0, int.MaxValue,
            t => t.CoresOnlyAbove, (t, value) => t with { CoresOnlyAbove = (int)value }),
        Whole("donors", "The most donors of a core crossover.", 1, 32, t => t.Donors, (t, value) => t with { Donors = (int)value }),
        Whole("core-steps", "Copies tried on a core, a fifth as many if each is quenched deeply.", 1, 100_000, t => t.CoreSteps, (t, value) => t with { CoreSteps = (int)value }),
        Share("deep-cores", "The share of small cores on which each copy gets a multilevel quench. The others are annealed.", t => t.DeepCores, (t, value) => t with { DeepCores = value }),
        Whole("core-cycles", "Multilevel cycles of a core's annealing.", 1, 1000, t => t.CoreCycles, (t, value) => t with { CoreCycles = (int)value }),
        Real("core-heat", "The typical heat at which a core's annealing starts.", 100, t => t.CoreHeat, (t, value) => t with { CoreHeat = value }),
        Share("first-bank-share", "The share of donors that come from the first bank.", t => t.FirstBankShare, (t, value) => t with { FirstBankShare = value }),
        Share("copy-least", "The least share of the nodes that a crossover copies.", t => t.CopyLeast, (t, value) => t with { CopyLeast = value }),
        Share("copy-most", "The largest share of the nodes that a crossover aims to copy.", t => t.CopyMost, (t, value) => t with { CopyMost = value }),
        Share("d-cut-start", "D_cut at the start of a cycle, as a share of D_avg.", t => t.DCutStart, (t, value) => t with { DCutStart = value }),
        Share("d-cut-end", "The share of D_avg at which D_cut stays.", t => t.DCutEnd, (t, value) => t with { DCutEnd = value }),
        Share("d-cut-ratio", "What each iteration multiplies D_cut by.", t => t.DCutRatio, (t, value) => t with { DCutRatio = value }),
        Whole("quench-cycles", "Multilevel cycles per quench; 0 for single-node moves only.", 0, 1000, t => t.QuenchCycles, (t, value) => t with { QuenchCycles = (int)value }),
        Real("heat", "The heat of a multilevel quench's first cycle; 0 for improving moves only.", 100, t => t.Heat, (t, value) => t with { Heat = value }),
        Switch("merge-leaves", "Settle degree-one nodes, twins and small components first, where that cannot lose.", t => t.MergeLeaves, (t, value) => t with { MergeLeaves = value }),

        Annealing("cooling", "What each step multiplies the temperature by: the paper's alpha.", 1, t => t.Cooling, (t, value) => t with { Cooling = value }),
        Annealing("start-temperature", "The first temperature, in units of what a quench gains per node.", 1000,
            t => t.StartTemperature, (t, value) => t with { StartTemperature = value }),
        Annealing("end-temperature", "Annealing ends below this temperature.", 1000, t => t.EndTemperature, (t, value) => t with { EndTemperature = value }),
        Whole("frozen-temperatures", "Annealing ends after this many temperatures in a row that leave the score as it was.", 1, 1_000_000,
            t => t.FrozenTemperatures, (t, value) => t with { FrozenTemperatures = (int)value }) with { Methods = Annealed },
        Whole("split-temperatures", "Sweeps of the nested annealing that proposes a split.", 1, 1000,
            t => t.SplitTemperatures, (t, value) => t with { SplitTemperatures = (int)value }) with { Methods = Annealed },
    ];

    private static Option Choice(string name, string subject, string[] choices, Func<SearchOptions, string?> get, Func<SearchOptions, string, SearchOptions> set)
    {
        var listed = $"{string.Join(", ", choices[..^1])} or {choices[^1]}";
        return new(name, $"{subject}: {listed}.", listed, get, (o, text) => IndexOf(choices, text) is null ? null : set(o, text)) { Kind = OptionKind.Choice, Choices = choices };
    }

    private static Option Flag(string name, string description, Func<SearchOptions, bool> get, Func<SearchOptions, bool, SearchOptions> set) =>
        new(name, description, "true or false", o => get(o) ? "true" : null, (o, text) => ParseSwitch(text) is { } value ? set(o, value) : null) { Kind = OptionKind.Switch };

    private static Option Count(string name, string description, Func<SearchOptions, int?> get, Func<SearchOptions, int, SearchOptions> set) =>
        new(name, description, "a whole number of at least 1", o => Of((long?)get(o)), (o, text) => ParseWhole(text) is >= 1 and <= int.MaxValue and var value ? set(o, (int)value) : null)
        { Kind = OptionKind.Whole, Topic = OptionTopic.Objective };

    private static Option Repeats(string name, string description, Func<SearchOptions, int> get, Func<SearchOptions, int, SearchOptions> set) =>
        new(name, description, "a whole number from 1 to 100000", o => get(o) == 0 ? null : Of((long)get(o)),
            (o, text) => ParseWhole(text) is >= 1 and <= 100_000 and var value ? set(o, (int)value) : null)
        { Kind = OptionKind.Whole, Topic = OptionTopic.Analysis, ShapesSearch = false };

    private static Option Whole(string name, string description, long least, long most, Func<Tuning, long> get, Func<Tuning, long, Tuning> set) =>
        new(name, description, $"a whole number from {least} to {most}", o => Of(get(o.Tuning)),
            (o, text) => ParseWhole(text) is { } value && value >= least && value <= most ? o with { Tuning = set(o.Tuning, value) } : null)
        { Kind = OptionKind.Whole, Methods = Banked };

    private static Option Share(string name, string description, Func<Tuning, double> get, Func<Tuning, double, Tuning> set) => Real(name, description, 1, get, set);

    private static Option Real(string name, string description, long most, Func<Tuning, double> get, Func<Tuning, double, Tuning> set) =>
        new(name, description, $"a number from 0 to {most}", o => Of(get(o.Tuning)),
            (o, text) => ParseReal(text) is { } value && value >= 0 && value <= most ? o with { Tuning = set(o.Tuning, value) } : null)
        { Kind = OptionKind.Real, Methods = Banked };

    private static Option Annealing(string name, string description, double bound, Func<Tuning, double> get, Func<Tuning, double, Tuning> set) =>
        new(name, description, $"a number above 0 and below {Of(bound)}", o => Of(get(o.Tuning)),
            (o, text) => ParseReal(text) is { } value && value >= 1e-300 && value < bound ? o with { Tuning = set(o.Tuning, value) } : null)
        { Kind = OptionKind.Real, Methods = Annealed };

    private static Option Switch(string name, string description, Func<Tuning, bool> get, Func<Tuning, bool, Tuning> set) =>
        new(name, description, "true or false", o => get(o.Tuning) ? "true" : "false",
            (o, text) => ParseSwitch(text) is { } value ? o with { Tuning = set(o.Tuning, value) } : null)
        { Kind = OptionKind.Switch, Methods = Banked };
}
