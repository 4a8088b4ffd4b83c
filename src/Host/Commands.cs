using System.CommandLine;
using ModCsa.Host.Analysis;
using ModCsa.Host.Batching;
using ModCsa.Host.Cluster;
using ModCsa.Host.Partitions;
using ModCsa.Host.Running;
using ModCsa.Host.Service;
using ModCsa.Host.Service.Client;
using ModCsa.Host.Shell;
using ModCsa.Host.Studying;

namespace ModCsa.Host;

/// <summary>Every command of the tool, in the order of its help.</summary>
internal static class Commands
{
    public static RootCommand Create() => new RootCommand("Finds the communities in a network by conformational space annealing.")
    {
        RunCommand.Create(),
        BatchCommand.Create(),
        SweepCommand.Create(),
        StudyCommand.Create(),
        InspectCommand.Create(),
        ScoreCommand.Create(),
        CompareCommand.Create(),
        VerifyCommand.Create(),
        ServeCommand.Create(),
        SubmitCommand.Create(),
        JobsCommand.Create(),
        TokensCommand.Create(),
        BackupCommand.Create(),
        WorkerCommand.Create(),
        CertsCommand.Create(),
        LicensesCommand.Create(),
    }.WithExamples("run network.edges -o communities.tsv", "help run");
}
