using ModCsa.Formats.Checkpoints;
using ModCsa.Host.Shell;
using ModCsa.Requests.Studying;

namespace ModCsa.Host.Studying;

/// <summary>The journal of a study that names none: a file in the user's data folder that lasts until the study is complete.</summary>
internal static class TemporaryJournal
{
    /// <summary>Null, after a warning, if that file cannot be had.</summary>
    public static PlanJournal? Open(IReadOnlyList<Series> study)
    {
        try
        {
            var data = Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
            var folder = data.Length > 0 ? Directory.CreateDirectory(Path.Combine(data, "modcsa", "studies")) : throw new IOException("There is no home folder.");
            var name = SearchKey.HashOf([.. study.Select(series => $"{series.Key} {series.Options.Seed} {series.Runs}")]);
            return PlanJournal.Open(Path.Combine(folder.FullName, name + ".jsonl"), Terminal.Warn);
        }
        catch (Exception cause) when (cause is InputException or IOException or UnauthorizedAccessException)
        {
            Terminal.Warn($"{cause.Message} This study cannot be resumed unless you give --checkpoint FILE.");
            return null;
        }
    }
}
