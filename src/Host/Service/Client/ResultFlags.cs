using System.CommandLine;
using ModCsa.Host.Service.Operations;
using ModCsa.Host.Shell;

namespace ModCsa.Host.Service.Client;

/// <summary>The flags that say where a result goes. They mean what they mean to the job's own command.</summary>
internal sealed class ResultFlags
{
    private readonly Option<string> _output = new(ResultOutput.Flag, "-o")
    {
        HelpName = "FILE",
        Description = "Write the result here, in the format that the extension names. A batch's may go into a folder, such as results/.",
    };

    private readonly Option<bool> _json = new("--json") { Description = "Print one JSON object." };
    private readonly Option<string> _certificate = CertificateFile.Flag();
    private readonly Option<string> _folderFormat = new("--output-format")
    {
        HelpName = "NAME",
        Description = "The format of a batch's results in a folder: tsv by default, or csv, json, clu, graphml, gexf, gml, parquet, tree or ftree.",
    };

    private readonly Option<string> _summary = new("--summary") { HelpName = "FILE", Description = "Also write a batch's summary, as .tsv, .csv or .json." };

    /// <param name="operations">Those that the command's job may be of.</param>
    public ResultFlags(Command command, params IReadOnlyList<Operation> operations)
    {
        Option[] flags = [_output, _json, .. operations.SelectMany(OwnFlagsOf)];
        Array.ForEach(flags, command.Options.Add);
    }

    public string? CertificatePath(ParseResult parsed) => parsed.GetValue(_certificate);

    /// <summary>Null for standard output.</summary>
    public string? OutputPath(ParseResult parsed) => parsed.GetValue(_output) is not "-" and var path ? path : null;

    public bool PrintsJson(ParseResult parsed) => parsed.GetValue(_json);

    /// <summary>The first flag that was given of those that write a file, or null.</summary>
    public string? FileFlag(ParseResult parsed) =>
        Array.Find([_output, _certificate, _summary, _folderFormat], flag => parsed.GetValue(flag) is not (null or "-"))?.Name;

    /// <summary>Fails now if a file could not be written later, or is one of the inputs.</summary>
    public List<Delivery> Claim(ParseResult parsed, OutputFiles files, Operation operation)
    {
        if (new[] { _certificate, _summary, _folderFormat }.Except(OwnFlagsOf(operation)).FirstOrDefault(flag => parsed.GetValue(flag) is not null) is { } other)
        {
            throw new InputException($"This job is a {operation.Name}, which has no {other.Name}.");
        }

        Array.ForEach(["--token-file", "--server-ca"], flag => files.Protect(flag, parsed.GetValue<string>(flag)));
        var output = new ResultOutput(files, OutputPath(parsed), PrintsJson(parsed))
        {
            FolderFormat = parsed.GetValue(_folderFormat),
            SummaryPath = parsed.GetValue(_summary),
        };
        List<Delivery> deliveries = [.. operation.DeliveriesTo(output)];
        if (CertificatePath(parsed) is { } proofPath)
        {
            files.Claim(_certificate.Name, proofPath, CertificateFile.Extension);
            deliveries.Add(new Delivery(new Wanted(Download.Certificate, Format: ""), bytes => files.Write(proofPath, file => file.Write(bytes))));
        }

        return deliveries;
    }

    private Option<string>[] OwnFlagsOf(Operation operation) => operation switch
    {
        SearchOperation => [_certificate],
        PlanOperation { TakesGraphsInTurn: true } => [_folderFormat, _summary],
        _ => [],
    };
}
