using System.CommandLine;
using ModCsa.Client;
using ModCsa.Host.Service.Store;

namespace ModCsa.Host.Service;

/// <summary>The token, for the service and its client. It is never an argument, since other users can list those.</summary>
internal sealed class TokenFlag
{
    public Option<string> Option { get; } = new("--token-file")
    {
        HelpName = "FILE",
        Description = $"A file that holds the service's token. Default: the value of {ServiceApi.TokenVariable}, or else one that 'modcsa serve' makes and its user's commands find.",
    };

    public string? Read(ParseResult parse)
    {
        var path = parse.GetValue(Option);
        return ServiceApi.TokenOf(path is null ? null : ReadFile(path), path);
    }

    private static string ReadFile(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (Exception error) when (DataFolder.IsStorageFault(error) || error is ArgumentException)
        {
            throw new InputException($"Cannot read the token file '{path}': {error.Message}", error);
        }
    }
}
