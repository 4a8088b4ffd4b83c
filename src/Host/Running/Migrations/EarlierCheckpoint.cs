using System.Globalization;
using ModCsa.Formats.Checkpoints;
using ModCsa.Formats.Text;
using ModCsa.Host.Shell;
using ModCsa.Requests.Searching;

namespace ModCsa.Host.Running.Migrations;

/// <summary>A checkpoint of release 0.1.0 or 0.2.0 has only digests of its graph and partitions, whose files may read differently now.</summary>
internal static class EarlierCheckpoint
{
    private const string GraphStep =
        "run the original command with the release that last saved the checkpoint, adding --max-trials 1 -o g.graphml. "
        + "Then resume with g.graphml as GRAPH, and without the options that picked columns or a format";

    // GraphML cannot hold layers in a form that is read back as layers.
    private const string LayersStep = "give a table of source, target, weight and layer with the edges as that release read them";

    private const string PartitionStep = "write them as that release read them, with the two columns node and community, and resume with those";

    /// <summary>As <see cref="SearchArguments.Load"/>, but files that no longer give what the checkpoint searched are refused with the upgrade step.</summary>
    public static FindRequest Load(SearchArguments request, string graphPath, SearchOptions options, SearchIdentity saved, string checkpointPath)
    {
        InputsFile? inputs = null;
        string difference;
        try
        {
            inputs = request.Read(graphPath, new SearchOptions(), Terminal.Say).Inputs;
            var today = IdentityOf(inputs);

            // A partition that was left out or added is no matter of reading, and is refused as it is for any checkpoint.
            var hasOtherFlags = (saved.Initial == "") != (today.Initial == "") || (saved.Fixed == "") != (today.Fixed == "");
            if (saved.HasInputsOf(today) || (hasOtherFlags && saved.Graph == today.Graph))
            {
                return request.Checked(new FindRequest(inputs, options));
            }

            difference = $"is of {saved.Difference(today, ref options, Sides.InTime)}.";
        }
        catch (InputException refusal) when (inputs is null && (graphPath == "-" || Path.Exists(graphPath)))
        {
            difference = $"is of an earlier release, and this one refuses its files: {Question.Of(refusal)?.Reason ?? refusal.Text}";
        }

        var nodes = int.Parse(saved.GraphSummary.Split(' ')[0], NumberStyles.AllowThousands, CultureInfo.InvariantCulture);
        var reading = EarlierFiles.FindReading(request, graphPath, read => saved.HasInputsOf(IdentityOf(read)), nodes);
        var step = reading is not null ? $"Add {reading} to read the files as the checkpoint has them, and to resume it." : StepWithoutOption();
        throw new InputException($"The checkpoint {checkpointPath} {difference} Nothing was changed. {step} For a new search, name another checkpoint.");

        string StepWithoutOption()
        {
            if (inputs is not null && IdentityOf(inputs).Graph == saved.Graph)
            {
                return $"If these are the original --initial and --fixed files, an earlier release read them differently: {PartitionStep}.";
            }

            var route = saved.GraphSummary.EndsWith("layered", StringComparison.Ordinal) ? LayersStep : GraphStep;
            return $"If this is the original file, an earlier release read it differently. To resume the search, {route}.";
        }

        SearchIdentity IdentityOf(InputsFile read) => SearchIdentity.Of(read.Graph, read.AddTo(options));
    }
}
