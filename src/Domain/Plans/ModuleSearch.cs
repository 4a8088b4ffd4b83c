using System.Runtime.CompilerServices;
using ModCsa.Graphs;
using ModCsa.Nesting;
using ModCsa.Objectives;

namespace ModCsa.Plans;

/// <summary>What a <see cref="ModuleSearch"/> does to each of its modules. Journals hold these numbers.</summary>
internal enum ModuleStep
{
    /// <summary><see cref="TreeSearch.AddSupermodules"/>.</summary>
    AddSupermodules = 0,

    /// <summary><see cref="TreeSearch.Vary"/>.</summary>
    Vary = 1,

    /// <summary><see cref="TreeSearch.Improve"/>.</summary>
    Improve = 2,

    /// <summary><see cref="TreeSearch.AddSubmodules"/>.</summary>
    AddSubmodules = 3,
}

/// <summary>
/// Searches for shorter subtrees of some modules. The result's labels are those trees, and its evaluations are its
/// work.
/// </summary>
/// <param name="Source">The whole graph.</param>
/// <param name="Modules">With their present trees. The whole graph may be one.</param>
/// <param name="Step">What to do to each.</param>
/// <param name="Work">The step is repeated until this much is spent.</param>
internal sealed record ModuleSearch(Graph Source, List<Subtree> Modules, ModuleStep Step, long Work) : GraphRecipe(Source), ICompoundRecipe
{
    public const byte Code = 5;

    // A directed graph's flows take longer to find than many of these searches.
    private static readonly ConditionalWeakTable<Graph, Lazy<MapModel>> Models = [];

    public override long Edges => Modules.Sum(module => Source.EdgesAt(module.Members));

    /// <summary>Lets this process's searches of a graph use a model that it has already.</summary>
    public static void Share(Graph graph, MapModel model) => Models.TryAdd(graph, new Lazy<MapModel>(model));

    public static ModuleSearch FromBytes(Graph source, ReadOnlySpan<byte> bytes)
    {
        var numbers = NestedRecipeBytes.NumbersIn(bytes);
        return new ModuleSearch(source, ModulesIn(numbers.AsSpan(1)), (ModuleStep)numbers[0], NestedRecipeBytes.WorkIn(bytes));
    }

    /// <summary>
    /// Reads a result's labels. Each module is its numbers of members and of modules, and then its members, parents and
    /// leaves.
    /// </summary>
    public static List<Subtree> ModulesIn(ReadOnlySpan<int> numbers)
    {
        List<Subtree> modules = [];
        while (numbers is [var size, var count, .. var rest])
        {
            var tree = new ModuleTree([.. rest.Slice(size, count)], [.. rest.Slice(size + count, size)]);
            modules.Add(new Subtree([.. rest[..size]], tree));
            numbers = rest[(2 * size + count)..];
        }

        return modules;
    }

    public override Graph Build() => Source;

    public override byte[] Write() => NestedRecipeBytes.Of(Code, Work, [(int)Step, .. NumbersOf(Modules)]);

    public PlannedResult Run(SearchOptions options, CancellationToken cancellation)
    {
        var whole = FlowNetwork.Whole(Models.GetValue(Source, graph => new Lazy<MapModel>(() => new MapModel(graph))).Value);
        var networks = Modules.ConvertAll(module => whole.Part(module.Members));
        var search = new TreeSearch(whole.Model, networks.Max(network => network.Count), options.Seed, cancellation);
        List<Subtree> found = [.. Modules];
        var passes = 0;
        do
        {
            // A pass over modules that are too small to search counts too, so that this loop ends.
            passes++;
            search.Effort.Work += found.Count;
            for (var module = 0; module < found.Count; module++)
            {
                var (network, tree) = (networks[module], found[module].Tree);
                tree = Step switch
                {
                    ModuleStep.AddSupermodules => search.AddSupermodules(network, tree),
                    ModuleStep.Vary => search.Vary(network, tree),
                    ModuleStep.AddSubmodules => search.AddSubmodules(network, tree),
                    _ => search.Improve(network, tree),
                };
                found[module] = found[module] with { Tree = tree };
            }
        }
        while (search.Effort.Work < Work && !cancellation.IsCancellationRequested);

        return new PlannedResult
        {
            Labels = NumbersOf(found),
            Trials = passes,
            Evaluations = search.Effort.Work,
            StopReason = StopReason.Converged,
        };
    }

    /// <summary>Writes what <see cref="ModulesIn"/> reads.</summary>
    public static int[] NumbersOf(List<Subtree> modules)
    {
        List<int> numbers = [];
        foreach (var (members, tree) in modules)
        {
            numbers.AddRange([members.Length, tree.Count, .. members, .. tree.Parents, .. tree.Leaves]);
        }

        return [.. numbers];
    }
}
