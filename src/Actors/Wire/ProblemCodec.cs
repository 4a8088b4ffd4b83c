using ModCsa.Options;
using ModCsa.Searching;

namespace ModCsa.Actors.Wire;

/// <summary>What a worker needs, beside the graph, to rebuild the coordinator's problem.</summary>
internal static class ProblemCodec
{
    public static RunDescription Describe(Problem problem, string graphHash)
    {
        var description = new RunDescription { GraphHash = graphHash };
        foreach (var (name, text, _) in OptionCatalog.Describe(problem.Options))
        {
            description.Options.Add(name, text);
        }

        description.Fixed.Add(problem.Options.FixedOf(problem.Graph) ?? []);
        description.Previous.Add(problem.PreviousLabels ?? []);
        return description;
    }

    public static SearchOptions Read(RunDescription description)
    {
        var options = OptionCatalog.Resolve(description.Options.Select(option => new Setting(option.Key, option.Value, "the coordinator")));
        return options with
        {
            FixedLabels = description.Fixed.Count == 0 ? null : [.. description.Fixed],
            PreviousLabels = description.Previous.Count == 0 ? null : [.. description.Previous],
        };
    }
}
