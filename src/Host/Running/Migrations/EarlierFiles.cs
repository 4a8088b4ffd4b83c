using ModCsa.Formats;
using ModCsa.Formats.Checkpoints;
using ModCsa.Formats.Checkpoints.Migrations;

namespace ModCsa.Host.Running.Migrations;

/// <summary>Applies <see cref="EarlierReading"/> to the files that a command names.</summary>
internal static class EarlierFiles
{
    /// <summary>The flags to add for a reading that matches, or null if there is none or a file cannot be read twice.</summary>
    public static string? FindReading(SearchArguments request, string graphPath, Func<InputsFile, bool> matches, int? nodes = null)
    {
        string?[] paths = [graphPath, request.NodesPath, request.FixedPath, .. request.InitialPaths];
        if (paths.Any(path => path is not null && (path == "-" || (SpecialFile.Is(path) && !Directory.Exists(path)))))
        {
            return null;
        }

        return EarlierReading.Find(request.Input, Read, matches, nodes)?.Added.Mentions();

        InputsFile Read(ReadOptions input) => (request with { Input = input }).Read(graphPath, new SearchOptions(), say: _ => { }).Inputs;
    }
}
