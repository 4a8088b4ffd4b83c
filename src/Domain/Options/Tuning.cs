using ModCsa.Kernel;

namespace ModCsa.Options;

/// <summary>The measures of distance between partitions that the paper tried.</summary>
internal enum Distance
{
    Vi,
    Rand,
    Nmi,
}

/// <summary>The parameters of a method. <see cref="OptionCatalog"/> describes each; the values here are the tuned method's.</summary>
internal sealed record Tuning
{
    private static readonly Tuning Csa = new();

    // The paper does not give FirstBankShare or DCutRatio. A tenth of the donors from the first bank reaches the optimum less
    // often than half. Ratios from 0.9 to 0.999 do about equally well, and so does isolating an expansion.
    private static readonly Tuning Paper = new()
    {
        BankSize = 50,
        Expansion = 50,
        BankLimit = 1000,
        Seeds = 30,
        CoreCrossovers = 0,
        Crossovers = 20,
        Mutations = 5,
        FirstBankShare = 0.5,
        DCutRatio = 0.99,
        QuenchCycles = 0,
        MergeLeaves = false,
        DistanceSample = 0,
        Overlap = false,
        Isolate = false,
        Width = 750,
        Cycles = 2,
        Patience = 0,
        WorkLimit = 0,
    };

    private static readonly Tuning Sa = Paper with { BankSize = 1, BankLimit = 1, Width = 1 };

    public int BankSize { get; init; } = 6;

    public int Expansion { get; init; } = 8;

    public int BankLimit { get; init; } = 48;

    public int Seeds { get; init; } = 1;

    public int CoreCrossovers { get; init; } = 2;

    public int Crossovers { get; init; } = 1;

    public int Mutations { get; init; } = 1;

    public int CoresOnlyAbove { get; init; } = 10_000;

    public int Donors { get; init; } = 6;

    public int CoreSteps { get; init; } = 150;

    public double DeepCores { get; init; } = 0.6;

    public int CoreCycles { get; init; } = 10;

    public double CoreHeat { get; init; } = 0.6;

    public double Heat { get; init; } = 0.22;

    public double FirstBankShare { get; init; } = 0.3;

    public double CopyLeast { get; init; } = 0.01;

    public double CopyMost { get; init; } = 0.4;

    public double DCutStart { get; init; } = 0.5;

    public double DCutEnd { get; init; } = 0.2;

    public double DCutRatio { get; init; } = 0.98;

    public int Rounds { get; init; } = 2;

    public int QuenchCycles { get; init; } = 2;

    public bool MergeLeaves { get; init; } = true;

    public Distance Distance { get; init; }

    public int DistanceSample { get; init; } = 1024;

    public bool Overlap { get; init; } = true;

    public bool Isolate { get; init; } = true;

    public int Width { get; init; } = 16;

    public int Cycles { get; init; }

    public int Patience { get; init; } = 50;

    public long PatienceLimit { get; init; } = 300_000_000;

    public long WorkLimit { get; init; } = 1_100_000_000;

    public double Cooling { get; init; } = 0.995;

    public double StartTemperature { get; init; } = 0.5;

    public double EndTemperature { get; init; } = 0.001;

    public int FrozenTemperatures { get; init; } = 25;

    public int SplitTemperatures { get; init; } = 8;

    /// <summary>It has no option, so it reaches neither a checkpoint nor another machine.</summary>
    public Thresholds Thresholds { get; init; } = Thresholds.Usual;

    /// <summary>The partitions of the first bank.</summary>
    public int Founders => Overlap ? Math.Max(BankSize, Math.Min(Width / Heuristics.WidthPerFounder, Heuristics.MostFounders)) : BankSize;

    /// <summary>The partitions that an expansion adds.</summary>
    public int Newcomers => Overlap ? Math.Max(Expansion, Width / Heuristics.WidthPerMember) : Expansion;

    /// <summary>The most members that the bank holds.</summary>
    public int Capacity => Math.Max(BankLimit, Overlap ? 2 * Width / Heuristics.WidthPerMember : 0);

    public static Tuning For(Method method) => method switch
    {
        Method.Paper => Paper,
        Method.Sa => Sa,
        _ => Csa,
    };
}
