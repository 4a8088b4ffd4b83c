using ModCsa.Bounds;
using ModCsa.Formats.Attributes;
using ModCsa.Options;
using ModCsa.Searching;

namespace ModCsa.Formats.Checkpoints;

/// <summary>All that a run needs to carry on, beside its graph: which search it is, its state, its clock and its history.</summary>
/// <param name="State">From <c>Search.Save</c>.</param>
internal sealed record Checkpoint(
    SearchIdentity Identity, byte[] State, TimeSpan Elapsed, TimeSpan ElapsedToBest, IReadOnlyList<SearchProgress> History)
{
    /// <summary>The run's limits and analyses: the options that are no part of the identity, since the next run may change them.</summary>
    public IReadOnlyList<StoredSetting> RunSettings { get; init; } = [];

    /// <summary>As <see cref="GraphOrigin.Arguments"/>.</summary>
    public IReadOnlyList<string> InputArguments { get; init; } = [];

    /// <summary>The lowest bound that any run has proven, and what it takes to carry that proof on.</summary>
    public StoredProof? Proof { get; init; }

    /// <summary>Whether saving <paramref name="other"/> in its place would lose trials, or the better bound after the same trials.</summary>
    public bool IsAheadOf(Checkpoint other)
    {
        var lead = Search.TrialsIn(State) - Search.TrialsIn(other.State);
        return lead > 0 || (lead == 0 && Proof?.UpperBound < (other.Proof?.UpperBound ?? double.PositiveInfinity));
    }

    /// <summary>
    /// The settings of the run that saved this, followed by those given now, which win. Any limit that is given replaces all
    /// the saved ones, since one of those may be used up.
    /// </summary>
    public List<Setting> SettingsWith(IReadOnlyList<Setting> given)
    {
        var hasNewLimit = given.Any(setting => IsLimit(setting.Name));
        var saved = from setting in Identity.Settings.Concat(RunSettings)
                    where !setting.IsDefault && !(hasNewLimit && IsLimit(setting.Name))
                    select new Setting(setting.Name, setting.Text, $"The checkpoint's {setting.Name}");
        return [.. saved, .. given];

        static bool IsLimit(string name) => OptionCatalog.Find(name) is { IsLimit: true };
    }
}

/// <summary>What a checkpoint that holds its graph keeps with it, so that a resumed run writes the same outputs.</summary>
/// <param name="Arguments">The graph's path, then the flags that said how to read it. A report repeats them.</param>
internal sealed record GraphOrigin(GraphAttributes Attributes, IReadOnlyList<string> Arguments);
