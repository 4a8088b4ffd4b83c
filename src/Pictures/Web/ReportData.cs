using System.Text.Json;
using System.Text.Json.Serialization;

namespace ModCsa.Pictures.Web;

/// <summary>How to get a result again. The front end that knows the command's flags makes it.</summary>
/// <param name="Line">For a POSIX shell.</param>
/// <param name="Config">The content of <see cref="ConfigFile"/>, when the run had settings that no flag can give.</param>
internal sealed record RepeatCommand(string Line, string? Config)
{
    public const string ConfigFile = "repeat.hocon";
}

// The records below are the data of the pages. Their fields are described in each page's types.d.ts.
internal abstract record SavedPage(string Name, RepeatCommand? Command, string Figure, Fact[] Facts)
{
    public string Version { get; } = typeof(SavedPage).Assembly.GetName().Version!.ToString(3);
}

internal sealed record Fact(string Name, string Value, string Remark = "");

internal sealed record ReportData(
    string Name,
    RepeatCommand? Command,
    string Figure,
    Fact[] Facts,
    string Conditions,
    string Caption,
    SearchDigest? Search,
    string? MakeUp,
    string? Alluvial,
    string? Changes,
    NetworkDigest Network) : SavedPage(Name, Command, Figure, Facts)
{
    public SignificanceDigest? Significance { get; init; }

    public RobustnessDigest? Robustness { get; init; }
}

internal sealed record SearchDigest(bool HasBank, string? StabilityNote, Moment[] History);

internal sealed record Moment(double Seconds, double? Score, double? DCut, string TimeText, string? ScoreText);

internal sealed record SweepData(string Name, RepeatCommand? Command, string Figure, Fact[] Facts, string ScoreName, SweepRow[] Rows)
    : SavedPage(Name, Command, Figure, Facts);

internal sealed record SweepRow(string[] Cells, bool IsStable);

/// <summary>Generated when compiling, since code that is compiled ahead of time cannot reflect.</summary>
[JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(ReportData))]
[JsonSerializable(typeof(SweepData))]
[JsonSerializable(typeof(UndrawnDigest))]
internal sealed partial class PageJson : JsonSerializerContext;
