using System.CommandLine;
using ModCsa.Actors;
using ModCsa.Formats.Checkpoints;
using ModCsa.Host.Shell;

namespace ModCsa.Host.Running;

/// <summary>What the commands that run a plan share, beyond those that search: its checkpoint, and how it ends beside a standby.</summary>
internal abstract class PlanCommand : SearchCommand
{
    private readonly Option<string> _checkpoint = new Option<string>("--checkpoint") { HelpName = "FILE" }.Under(Heading.Resuming);

    /// <param name="checkpoint">What <c>--checkpoint</c> does.</param>
    /// <param name="withAnalysis">Whether it takes the options that analyse a single result.</param>
    protected PlanCommand(string name, string description, string output, string json, string checkpoint, bool withAnalysis = false, params string[] except)
        : base(name, description, output, json, isSeries: true, withAnalysis, except)
    {
        _checkpoint.Description = checkpoint;
        AddFlags(_checkpoint);
    }

    /// <summary>Call it between the plan and the writing. A coordinator that was cut short then leaves the files of one that took over.</summary>
    protected static void PrepareToWrite(OutputFiles outputs, Engine engine, bool isComplete) =>
        outputs.LeavesChanged = engine.Takeover is { IsShared: true } ? () => !isComplete : null;

    /// <summary>What to add to a message that the plan was cut short.</summary>
    protected static string HowToCarryOn(PlanJournal? journal) =>
        journal is { IsSaved: true } ? $" They are kept in {journal.Path}: run the same command again to carry on." : "";

    /// <summary>Claims the checkpoint among the outputs, and opens it. Null if there is none.</summary>
    protected PlanJournal? OpenJournal(ParseResult parsed, OutputFiles outputs)
    {
        var path = parsed.GetValue(_checkpoint);
        outputs.ClaimCheckpoint(_checkpoint.Name, path);
        var journal = path is null ? null : PlanJournal.Open(path, Terminal.Warn);

        // A new journal is another file now that it exists, and a batch claims its results only later.
        outputs.Protect(_checkpoint.Name, path);
        return journal;
    }
}
