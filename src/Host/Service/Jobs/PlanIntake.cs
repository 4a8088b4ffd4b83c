using ModCsa.Formats;
using ModCsa.Formats.Attributes;
using ModCsa.Formats.Checkpoints;
using ModCsa.Host.Service.Operations;
using ModCsa.Host.Service.Store;
using ModCsa.Options;
using ModCsa.Requests.Replies;
using ModCsa.Searching;

namespace ModCsa.Host.Service.Jobs;

/// <summary>Reads a plan's uploads into its <see cref="GraphsFile"/>, one graph at a time, and checks each against the service's limits.</summary>
internal sealed class PlanIntake
{
    private const int MostDoubts = 20;

    private readonly StoredJob _draft;
    private readonly JobFiles _files;
    private readonly ServiceLimits _limits;
    private readonly PlanOperation _operation;
    private readonly ReadOptions _input;
    private readonly IReadOnlyList<Setting> _settings;
    private readonly IReadOnlyList<SearchOptions> _searches;
    private readonly List<string> _notes = [];
    private readonly PlanMemory _empty;
    private PlanMemory _memory;
    private GraphAttributes _firstAttributes = GraphAttributes.None;
    private int _doubts;
    private int _graphs;
    private int _admitted;
    private long _nodesAndEdges;
    private Job _job;

    public PlanIntake(StoredJob draft, JobFiles files, ServiceLimits limits, int workers)
    {
        var given = new JobOptions(draft.Job.Options);
        _settings = given.SearchSettings(draft.Settings);
        _draft = draft;
        _job = draft.Job;
        _files = files;
        _limits = limits;
        _operation = PlanOperation.Of(draft.Job);
        _input = given.Input();
        _searches = _operation.Resolve(_settings);
        _memory = _empty = new PlanMemory(workers, _operation.TakesGraphsInTurn);
    }

    /// <summary>Returns the job with its size and notes.</summary>
    /// <param name="isLastTry">Otherwise a file past <paramref name="allowed"/> is read again with higher limits, and is no bad graph yet.</param>
    public StoredJob Accept(ReadLimits allowed, bool isLastTry, CancellationToken stop)
    {
        var firstFault = default(InputException);
        Disk.Write(_files.Graphs, output => GraphsFile.Write(output, Graphs(allowed).Select(Checked), KeepsFault));
        if (_admitted == 0)
        {
            throw firstFault!;
        }

        if (_doubts > MostDoubts)
        {
            _notes.Add($"Other graphs have {Printable.Count(_doubts - MostDoubts, "note")} like those above.");
        }

        new JobOptions(_job.Options).Pictures.Find(_firstAttributes);
        var job = _job with { Graphs = _graphs, Notes = [.. _notes.Select(Message.Of)] };
        return _draft with { Job = job, EstimatedBytes = _memory.Bytes };

        NamedGraph Checked(NamedGraph graph)
        {
            stop.ThrowIfCancellationRequested();
            _graphs++;
            return graph with { Read = () => Admit(graph.Name, graph.Read()) };
        }

        bool KeepsFault(InputException fault)
        {
            firstFault ??= fault;
            return _operation.TakesGraphsInTurn && (isLastTry || !fault.IsPastLimit);
        }
    }

    private IEnumerable<NamedGraph> Graphs(ReadLimits allowed)
    {
        if (new JobOptions(_draft.Job.Options).GroupColumn is not { } column)
        {
            return _operation.NamesOf(_draft.Uploads.Graphs).Select((name, index) => new NamedGraph(
                name, Column: "", () => UploadReader.Read(_draft, index, _files, _input, _searches[0], allowed, line => Note(name, line)).Inputs));
        }

        var table = UploadReader.ReadGroups(_draft.FileName(0), column, _draft.Uploads, _files, _input, allowed);
        _notes.Add($"{_draft.Job.Name} has {Printable.Count(table.Groups.Count, "group")}. The first is {Printable.Quote(table.Groups[0].Name)}.");
        return table.Groups.Select(group => new NamedGraph(group.Name, table.Column, () =>
            UploadReader.RequestOf(group.Read(), _draft, _files, _input, _searches[0], allowed, line => Note(group.Name, line)).Inputs));
    }

    private InputsFile Admit(string name, InputsFile inputs)
    {
        Check(name, inputs);
        _memory = _memory.With(inputs.Graph, _searches, _operation.BytesHeld(_settings, inputs.Graph));
        _firstAttributes = _admitted == 0 ? inputs.Attributes : _firstAttributes;
        _admitted++;
        _nodesAndEdges += (long)inputs.Graph.NodeCount + inputs.Graph.EdgeCount;
        _job = JobInputs.WithGraph(_job, inputs);
        if (_memory.Bytes > _limits.MemoryBytes)
        {
            throw RefusalException.TooLarge($"This job {JobMemory.TooMuch(_memory.Bytes, _limits)}");
        }

        // Files that are compressed, or only claim their nodes, must not fill the disk. Written out, each node and edge takes a byte at least.
        return _nodesAndEdges <= Math.Min(_limits.UploadBytes, int.MaxValue) ? inputs : throw RefusalException.TooLarge(
            $"Written out, the graphs together are larger than this service's limit of {ByteSize.Format(_limits.UploadBytes)} (--max-upload).");
    }

    /// <summary>What a method cannot do on this graph is refused now, and not after hours on the others.</summary>
    private void Check(string name, InputsFile inputs)
    {
        _operation.Check(name, inputs.Graph);
        if (inputs.Previous is not null)
        {
            throw Options.PreviousPartition.NotTakenBy($"A {_operation.Name}");
        }

        if (_operation.TakesGraphsInTurn && _empty.With(inputs.Graph, _searches, held: 0).Bytes is var bytes && bytes > _limits.MemoryBytes)
        {
            throw new InputException($"{Printable.Of(name)} {JobMemory.TooMuch(bytes, _limits)}");
        }

        foreach (var search in _searches)
        {
            Preconditions.Check(inputs.Graph, inputs.AddTo(search));
        }
    }

    /// <summary>How the first graph was read stands for all. Of the others, only doubts are kept.</summary>
    private void Note(string name, string line)
    {
        var note = line.Trim();
        if (_admitted == 0)
        {
            _notes.Add(note);
        }
        else if (Notes.IsDoubt(note) && ++_doubts <= MostDoubts)
        {
            var plain = Notes.WithoutMark(note);
            _notes.Add(plain.Contains(name, StringComparison.Ordinal) ? note : $"{note[..^plain.Length]}{Printable.Of(name)}: {plain}");
        }
    }
}
