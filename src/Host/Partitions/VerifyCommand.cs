using System.CommandLine;
using ModCsa.Formats;
using ModCsa.Host.Shell;
using ModCsa.Pictures.Summaries;
using ModCsa.Requests.Partitions;

namespace ModCsa.Host.Partitions;

/// <summary><c>modcsa verify</c>: what a certificate proves about a graph, worked out from those two alone.</summary>
internal static class VerifyCommand
{
    public static Command Create()
    {
        var graphPath = new Argument<string>("GRAPH") { Description = "The network's file, or - for standard input. Read it with the flags that the proof was made with." };
        var certificatePath = new Argument<string>("CERTIFICATE") { Description = "What --certificate wrote." };
        var asJson = new Option<bool>("--json") { Description = "Print one JSON object, with the certificate's partition." };
        var command = new Command("verify", "Check a certificate in exact arithmetic, and say what it proves.") { graphPath, certificatePath, asJson };
        var input = new InputFlags(command, withNodeTable: true);
        command.SetAction(parsed =>
        {
            InputFlags.RefuseSharedInput(parsed.GetValue(graphPath), input.NodesPath(parsed));
            var certificate = CertificateFile.Read(parsed.GetRequiredValue(certificatePath));
            var graph = InputFlags.Load(parsed.GetRequiredValue(graphPath), input.Read(parsed), input.NodesPath(parsed));
            Print(new VerifyRequest(graph, certificate).Run(), parsed.GetValue(asJson));
        });
        return command.WithExamples("verify network.edges network.proof", "verify arcs.csv arcs.proof --directed --json");
    }

    private static void Print(VerifyReply reply, bool asJson)
    {
        if (asJson)
        {
            JsonOutput.Print(reply);
            return;
        }

        var proof = reply.Proof;
        using var output = Terminal.OpenOutput();
        output.WriteLine($"{reply.Options.Definition.Title} {Wording.Score(proof.Score)} at resolution {Labelling.Text(proof.Resolution)} "
            + $"with {Wording.Communities(reply.CommunityCount)}. {ProofWording.Claim(proof)}");
    }
}
