using static ModCsa.Options.OptionText;

namespace ModCsa.Options;

/// <summary>Every option of a search.</summary>
internal static class OptionDefinitions
{
    private static readonly Method[] Banked = [Method.Csa, Method.Paper];
    private static readonly Method[] Annealed = [Method.Sa];

    public static Option[] All { get; } =
    [
        new("objective", "What to optimise: modularity, cpm, map or partition-density.", "modularity, cpm, map or partition-density",
            o => Of(o.Objective), (o, text) => ParseObjective(text) is { } value ? o with { Objective = value } : null) { IsFlag = true },
        new("resolution", "Higher gives smaller communities. Modularity's default is 1; cpm needs one.", "a number from 0 to 1e100",
            o => Of(o.Resolution ?? (o.Objective == Objective.Modularity ? 1 : null)),
            (o, text) => ParseReal(text) is >= 0 and <= 1e100 and var value ? o with { Resolution = value } : null) { IsFlag = true },
        new("method", "csa (tuned), paper (Mod-CSA as published) or sa (simulated annealing).", "csa, paper or sa",
            o => Of(o.Method), (o, text) => ParseMethod(text) is { } value ? o with { Method = value } : null) { IsFlag = true },
        new("seed", "The random seed. The same seed gives the same answer.", "a whole number",
            o => Of(o.Seed), (o, text) => ParseWhole(text) is { } value ? o with { Seed = value } : null) { IsFlag = true },
        new("time-limit", "Search for this long, such as 30s, 10m or 8h.", DurationExample,
            o => Of(o.TimeLimit), (o, text) => ParseDuration(text) is { } value ? o with { TimeLimit = value } : null) { IsFlag = true, ShapesSearch = false },
        new("max-trials", "Search for this many trials. Unlike a time limit, this is repeatable.", "a whole number of at least 1",
            o => Of(o.MaxTrials), (o, text) => ParseWhole(text) is >= 1 and var value ? o with { MaxTrials = value } : null) { IsFlag = true, ShapesSearch = false },
        new("target", "End early at a score this good.", "a number",
            o => Of(o.Target), (o, text) => ParseReal(text) is { } value ? o with { Target = value } : null) { IsFlag = true, ShapesSearch = false },

        Whole("cycles", "With no limit given, end after this many cycles of the bank; 0 to end by counted work.", 0, 1_000_000,
            t => t.Cycles, (t, value) => t with { Cycles = (int)value }) with { IsFlag = true, ShapesSearch = false },
        Whole("patience", "With no limit given, end after the work of this many sweeps of the graph per node without a new best; 0 to switch off.", 0, int.MaxValue,
            t => t.Patience, (t, value) => t with { Patience = (int)value }) with { ShapesSearch = false },
        Whole("patience-limit", "The most work that patience allows (per 1,000 nodes on larger graphs), unless finding the best took more.", 1, long.MaxValue,
            t => t.PatienceLimit, (t, value) => t with { PatienceLimit = value }) with { ShapesSearch = false },
        Whole("work-limit", "With no limit given, end after this much counted work (about one unit per edge read); 0 to switch off.", 0, long.MaxValue,
            t => t.WorkLimit, (t, value) => t with { WorkLimit = value }) with { ShapesSearch = false },
        Whole("width", "Trials in flight. Raise it to about four times the workers of a large cluster.", 1, 65536,
            t => t.Width, (t, value) => t with { Width = (int)value }) with { IsFlag = true },
        new("distance", "The distance between partitions: vi, rand or nmi.", "vi, rand or nmi", o => Of(o.Tuning.Distance),
            (o, text) => ParseDistance(text) is { } value ? o with { Tuning = o.Tuning with { Distance = value } } : null) { IsFlag = true, Methods = Banked },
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
        Switch("merge-leaves", "Join degree-one nodes to their neighbours first, where that cannot lose.", t => t.MergeLeaves, (t, value) => t with { MergeLeaves = value }),

        Annealing("cooling", "What each step multiplies the temperature by: the paper's alpha.", 1, t => t.Cooling, (t, value) => t with { Cooling = value }),
        Annealing("start-temperature", "The first temperature, in units of what a quench gains per node.", 1000,
            t => t.StartTemperature, (t, value) => t with { StartTemperature = value }),
        Annealing("end-temperature", "Annealing ends below this temperature.", 1000, t => t.EndTemperature, (t, value) => t with { EndTemperature = value }),
        Whole("frozen-temperatures", "Annealing ends after this many temperatures in a row that leave the score as it was.", 1, 1_000_000,
            t => t.FrozenTemperatures, (t, value) => t with { FrozenTemperatures = (int)value }) with { Methods = Annealed },
        Whole("split-temperatures", "Sweeps of the nested annealing that proposes a split.", 1, 1000,
            t => t.SplitTemperatures, (t, value) => t with { SplitTemperatures = (int)value }) with { Methods = Annealed },
    ];

    private static Option Whole(string name, string description, long least, long most, Func<Tuning, long> get, Func<Tuning, long, Tuning> set) =>
        new(name, description, $"a whole number from {least} to {most}", o => Of(get(o.Tuning)),
            (o, text) => ParseWhole(text) is { } value && value >= least && value <= most ? o with { Tuning = set(o.Tuning, value) } : null)
        { Methods = Banked };

    private static Option Share(string name, string description, Func<Tuning, double> get, Func<Tuning, double, Tuning> set) => Real(name, description, 1, get, set);

    private static Option Real(string name, string description, long most, Func<Tuning, double> get, Func<Tuning, double, Tuning> set) =>
        new(name, description, $"a number from 0 to {most}", o => Of(get(o.Tuning)),
            (o, text) => ParseReal(text) is { } value && value >= 0 && value <= most ? o with { Tuning = set(o.Tuning, value) } : null)
        { Methods = Banked };

    private static Option Annealing(string name, string description, double bound, Func<Tuning, double> get, Func<Tuning, double, Tuning> set) =>
        new(name, description, $"a number above 0 and below {Of(bound)}", o => Of(get(o.Tuning)),
            (o, text) => ParseReal(text) is { } value && value >= 1e-300 && value < bound ? o with { Tuning = set(o.Tuning, value) } : null)
        { Methods = Annealed };

    private static Option Switch(string name, string description, Func<Tuning, bool> get, Func<Tuning, bool, Tuning> set) =>
        new(name, description, "true or false", o => get(o.Tuning) ? "true" : "false",
            (o, text) => ParseSwitch(text) is { } value ? o with { Tuning = set(o.Tuning, value) } : null)
        { Methods = Banked };
}
