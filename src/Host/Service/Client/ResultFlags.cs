using System.CommandLine;
using ModCsa.Formats.Writers;
using ModCsa.Host.Service.Api;
using ModCsa.Host.Shell;

namespace ModCsa.Host.Service.Client;

/// <summary><c>-o</c>, <c>--json</c> and <c>--certificate</c>, which mean what they mean to <c>run</c>.</summary>
internal sealed class ResultFlags
{
    private readonly Option<string> _output = new("--output", "-o") { HelpName = "FILE", Description = "Write the result here, in the format that the extension names." };
    private readonly Option<bool> _json = new("--json") { Description = "Print one JSON object." };
    private readonly Option<string> _certificate = CertificateFile.Flag();

    public ResultFlags(Command command)
    {
        command.Options.Add(_output);
        command.Options.Add(_json);
        command.Options.Add(_certificate);
    }

    /// <summary>Fails now if the file could not be written later, or is one of the inputs.</summary>
    public ResultOutput Claim(ParseResult parsed, OutputFiles files)
    {
        var path = parsed.GetValue(_output) is not "-" and var given ? given : null;
        Array.ForEach(["--token-file", "--server-ca"], flag => files.Protect(flag, parsed.GetValue<string>(flag)));
        files.Claim(_output.Name, path);
        files.Claim(_certificate.Name, parsed.GetValue(_certificate), CertificateFile.Extension);
        return new ResultOutput(files, path, path is null ? ResultFormat.Tsv : ResultWriter.FormatOf(path), parsed.GetValue(_json), parsed.GetValue(_certificate));
    }
}

internal sealed record ResultOutput(OutputFiles Files, string? Path, ResultFormat Format, bool Json, string? CertificatePath)
{
    /// <summary>A job's result is one file, and some have room for a single partition only.</summary>
    public void RequirePlaceFor(SearchOptions options)
    {
        CertificateFile.RequireProof(CertificatePath, options);
        if (!Json && Format != ResultFormat.Json && (options.Stability || options.Alternatives > 0) && (Format == ResultFormat.Clu || options.Definition.GroupsEdges))
        {
            throw new InputException(
                $"This result has no place for {(options.Stability ? "--stability" : "--alternatives")} in its format. Add --json, or write a .json file.");
        }
    }

    /// <summary>Returns whether everything was written.</summary>
    public async Task<bool> WriteAsync(ServiceClient client, string id, CancellationToken stop)
    {
        if (Path is not null)
        {
            var bytes = await client.ResultAsync(id, ResultRoutes.NameOf(Format), stop);
            Files.Write(Path, file => file.Write(bytes));
        }

        if (Path is null || Json)
        {
            var bytes = await client.ResultAsync(id, ResultRoutes.NameOf(Json ? ResultFormat.Json : ResultFormat.Tsv), stop);
            StandardOutput.Print(output => output.Write(bytes));
        }

        if (CertificatePath is not null)
        {
            var bytes = await client.FileAsync(id, "certificate", stop);
            Files.Write(CertificatePath, file => file.Write(bytes));
        }

        return !Files.AnyFailed;
    }
}
