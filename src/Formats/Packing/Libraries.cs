using System.Diagnostics.CodeAnalysis;

namespace ModCsa.Formats.Packing;

/// <summary>Switches that let a program which is compiled ahead of time leave a library out.</summary>
internal static class Libraries
{
    /// <summary>Parquet's is a native library that is larger than all the rest together.</summary>
    [FeatureSwitchDefinition("ModCsa.Formats.Parquet")]
    public static bool HasParquet => !AppContext.TryGetSwitch("ModCsa.Formats.Parquet", out var isOn) || isOn;

    public static InputException WithoutParquet(string name) =>
        new($"{Printable.Of(name)}: this package leaves Parquet to pandas or Arrow. Read the table with one of those, and pass that.");
}
