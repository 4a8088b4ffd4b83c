using ModCsa.Options;

namespace ModCsa.Host.Service.Operations;

/// <summary>An option that an operation defines itself. It takes the place of a search's option of the same name.</summary>
/// <param name="Example">What an empty field suggests.</param>
internal sealed record OwnOption(string Name, string ValueName, string Description, string Example, bool IsRequired = false);

/// <summary>
/// What a job can be: the work of one command. The routes, the OpenAPI description, the dashboard and <c>modcsa submit</c> all follow
/// from <see cref="All"/>, so a new operation is one <see cref="PlanOperation"/> and an entry there.
/// </summary>
internal abstract class Operation
{
    public static SearchOperation Search { get; } = new();

    public static IReadOnlyList<Operation> All { get; } = [Search, new SweepOperation(), new StudyOperation(), new BatchOperation()];

    /// <summary>That of its command.</summary>
    public abstract string Name { get; }

    /// <summary>What it does, in the imperative, for a button or a line of help.</summary>
    public abstract string Title { get; }

    public virtual bool TakesManyGraphs => false;

    /// <summary>Whether its pictures show nodes, and so take <see cref="JobOptions.PictureFields"/>.</summary>
    public virtual bool DrawsNodes => false;

    public virtual IReadOnlyList<OwnOption> OwnOptions => [];

    public abstract IReadOnlyList<Download> Downloads { get; }

    /// <summary>The options of a search that it has no use for, or defines itself.</summary>
    public IEnumerable<string> LeftOut =>
        OptionCatalog.All.Where(option => !Takes(option) || Defines(option.Name)).Select(option => option.Name);

    public static Operation Named(string name) => All.FirstOrDefault(operation => operation.Name == name) ?? throw new InputException(
        $"Unknown operation {Printable.Quote(name)}. Choose from {string.Join(", ", All.Select(operation => operation.Name))}.");

    public static Operation Of(Job job) => Named(job.Operation);

    /// <summary>The options of its first search with each method. It needs no graph, so a bad option is refused before a long read.</summary>
    public IReadOnlyList<SearchOptions> Resolve(IReadOnlyList<Setting> settings)
    {
        foreach (var name in settings.Select(setting => setting.Name).Where(name => !Defines(name)))
        {
            var isRefused = OptionCatalog.Find(name) is { } option ? !Takes(option) : All.Any(other => other.Defines(name));
            if (isRefused)
            {
                throw new InputException($"The service's {Name} does not take {Mention.Of(name)}.");
            }
        }

        return OwnOptions.FirstOrDefault(option => option.IsRequired && Own(settings, option.Name) is null) is { } missing
            ? throw new InputException($"A {Name} needs {Mention.Of(missing.Name)}, {missing.Example}.")
            : SearchesOf(settings);
    }

    /// <summary>Refuses a download that it does not have.</summary>
    /// <param name="format">Null for the default.</param>
    public virtual Wanted Want(string route, string? format, string? graph)
    {
        var download = Downloads.FirstOrDefault(download => download.Route == route) ?? throw RefusalException.Conflict(
            $"A {Name} has no '{route}'. It has {string.Join(", ", Downloads.Select(download => $"'{download.Route}'"))}.");
        return graph is null ? new Wanted(route, download.Choose(format)) : throw new InputException($"graph picks one of a batch's, and this is a {Name}.");
    }

    /// <summary>What a client fetches, to write and print what its command would. Claims the files, and refuses a path as the command does.</summary>
    public abstract IEnumerable<Delivery> DeliveriesTo(ResultOutput output);

    public bool Defines(string name) => OwnOptions.Any(option => option.Name == name);

    protected static string? Own(IReadOnlyList<Setting> settings, string name) => settings.LastOrDefault(setting => setting.Name == name)?.Text;

    /// <summary>The settings that each of its searches has.</summary>
    protected List<Setting> Shared(IReadOnlyList<Setting> settings) => [.. settings.Where(setting => !Defines(setting.Name))];

    protected virtual bool Takes(Option option) => true;

    protected abstract IReadOnlyList<SearchOptions> SearchesOf(IReadOnlyList<Setting> settings);
}
