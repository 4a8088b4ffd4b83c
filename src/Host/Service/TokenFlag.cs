using System.CommandLine;
using ModCsa.Host.Service.Store;

namespace ModCsa.Host.Service;

/// <summary>The token, for the service and its client. It is never an argument, since other users can list those.</summary>
internal sealed class TokenFlag
{
    public const string Variable = "MODCSA_TOKEN";
    private const int MinimumLength = 16;

    public Option<string> Option { get; } = new("--token-file")
    {
        HelpName = "FILE",
        Description = $"A file that holds the service's token. Default: the value of {Variable}, or else one that 'modcsa serve' makes and its user's commands find.",
    };

    public string? Read(ParseResult parse)
    {
        var path = parse.GetValue(Option);
        var token = path is null ? Environment.GetEnvironmentVariable(Variable) : ReadFile(path);
        if (path is null && string.IsNullOrEmpty(token))
        {
            return null;
        }

        token = token!.Trim();
        return token.Length >= MinimumLength && token.All(character => character is > ' ' and <= '~')
            ? token
            : throw new InputException($"The token in {path ?? Variable} must have at least {MinimumLength} characters, all of them ASCII and none a space.");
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
