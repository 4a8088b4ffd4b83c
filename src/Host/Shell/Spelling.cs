namespace ModCsa.Host.Shell;

/// <summary>Spells the options that a message mentions as flags.</summary>
internal static class Spelling
{
    public static string AsFlags(string text) => Mention.Spell(text, (option, value) => value is null ? $"--{option}" : $"--{option} {value}");
}
