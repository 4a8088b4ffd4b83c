using System.Runtime.CompilerServices;
using ModCsa.Kernel;
using ModCsa.Objectives;

namespace ModCsa.Nesting;

/// <summary>
/// Moves single items between modules anywhere in a tree, by the exact change of the multilevel map equation.
/// <para>
/// To visit an item, the mover adds up its links to each module that holds a neighbour, at every level, and takes it out of the tree.
/// Putting it back changes the codebooks on one path from the root, so the cost of each path follows from its parent's. The item
/// goes to the cheapest of those modules, or to a new module under one of them. A queue holds the items worth a visit.
/// </para>
/// </summary>
/// <remarks>
/// Contracting the items within their modules changes no codebook, so one loaded tree serves all the levels of a
/// quench.
/// </remarks>
internal sealed class TreeMover(MapModel model, int capacity, double tolerance, Effort effort, RandomStream random)
{
    // Weighing a module takes about as long as reading this many arcs.
    private const int ModuleCost = 6;

    private readonly int[] _queue = new int[capacity + 1];
    private readonly bool[] _isQueued = new bool[capacity];
    private Module[] _modules = [];

    // The modules of the present visit, each after its parent.
    private int[] _visited = [];
    private int _visitedCount;
    private int _count;
    private bool _holdsNodes;

    public void Load(FlowNetwork network, ModuleTree tree)
    {
        var codebooks = Codebooks.Of(network, tree, effort);
        _holdsNodes = network.HoldsNodes;
        _count = 0;
        for (var module = 0; module < tree.Count; module++)
        {
            Open(tree.Parents[module], codebooks[module]);
        }
    }

    /// <summary>The tree as it is now, with the labels of the network's own items.</summary>
    public ModuleTree Tree(int[] labels)
    {
        var parents = new int[_count];
        for (var module = 0; module < _count; module++)
        {
            parents[module] = _modules[module].Parent;
        }

        return ModuleTree.Of(parents, labels);
    }

    /// <summary>One sweep in which each item draws its module with Boltzmann weights.</summary>
    public void Heat(Level level, int[] labels, double heat)
    {
        var order = _queue.AsSpan(0, level.Count);
        NodeOrder.Shuffle(order, random);
        for (var place = 0; place < order.Length && !effort.Cancelled; place++)
        {
            labels[order[place]] = Visit(level, labels, order[place], heat);
        }
    }

    /// <summary>Makes improving moves until there is none, and returns whether there was any.</summary>
    /// <param name="level">The network's items, or a contraction of them.</param>
    /// <param name="labels">Each item's module.</param>
    /// <param name="earlier">
    /// The labels when the items were last settled, so that only what has changed since is visited. Null visits all.
    /// </param>
    public bool Settle(Level level, int[] labels, int[]? earlier)
    {
        var (head, tail) = (0, 0);
        if (earlier is null)
        {
            tail = level.Count;
            NodeOrder.Shuffle(_queue.AsSpan(0, tail), random);
        }

        Scratch.Fill(_isQueued.AsSpan(0, level.Count), earlier is null);
        for (var item = 0; item < earlier?.Length; item++)
        {
            if (labels[item] != earlier[item])
            {
                Enqueue(level, item, ref tail);
                EnqueueNeighbours(level, labels, item, ref tail);
            }
        }

        var hasMoved = false;
        for (; head != tail && !effort.Cancelled; head = head == level.Count ? 0 : head + 1)
        {
            var item = _queue[head];
            var to = Visit(level, labels, item, heat: 0);
            _isQueued[item] = false;
            if (to != labels[item])
            {
                labels[item] = to;
                hasMoved = true;
                EnqueueNeighbours(level, labels, item, ref tail);
            }
        }

        return hasMoved;
    }

    private void EnqueueNeighbours(Level level, int[] labels, int item, ref int tail)
    {
        foreach (var arc in level.ArcsOf(item))
        {
            if (labels[arc.Target] != labels[item])
            {
                Enqueue(level, arc.Target, ref tail);
            }
        }
    }

    private void Enqueue(Level level, int item, ref int tail)
    {
        if (!_isQueued[item])
        {
            _isQueued[item] = true;
            _queue[tail] = item;
            tail = tail == level.Count ? 0 : tail + 1;
        }
    }

    /// <summary>Returns the item's module afterwards.</summary>
    private int Visit(Level level, int[] labels, int item, double heat)
    {
        var from = labels[item];
        var mass = level.Masses[item];
        var alone = new Codebook(model.ExitOf(mass), model.EntryOf(mass), mass.In);
        var strongest = AddUpLinks(level, labels, item);
        var temperature = heat * Math.Sqrt(Math.Min(_modules[0].Link / model.Ways, Heuristics.StrongestLinks * strongest));
        Shift(from, alone, sign: -1);

        var noise = new GumbelNoise(temperature, heat > 0 ? random.Next() : 0);

        // No flow enters a whole component, so it would cost nothing in any module. It goes to the root.
        var isComponent = !_holdsNodes && alone == default;
        var (to, isNew) = isComponent ? (0, false) : Choose(from, alone, noise);
        to = isNew ? Open(to, default) : to;
        Shift(to, alone, sign: 1);
        foreach (var module in _visited.AsSpan(0, _visitedCount))
        {
            _modules[module].Link = 0;
            _modules[module].IsVisited = false;
        }

        effort.Work += level.ArcsOf(item).Length + Heuristics.NodeCost + ModuleCost * _visitedCount;
        effort.Evaluations += _visitedCount;
        return to;
    }

    /// <summary>
    /// Lists the modules of the item and of its neighbours, with all their ancestors, and adds up the item's link to
    /// each. Returns the strongest link to a module that holds a neighbour directly.
    /// </summary>
    private long AddUpLinks(Level level, int[] labels, int item)
    {
        var modules = _modules;
        var strongest = 0L;
        _visitedCount = 0;
        List(labels[item]);
        foreach (var arc in level.ArcsOf(item))
        {
            var label = labels[arc.Target];
            if (!modules[label].IsVisited)
            {
                List(label);
            }

            modules[label].Link += arc.Weight;
            strongest = Math.Max(strongest, modules[label].Link);
        }

        for (var place = _visitedCount - 1; place >= 0; place--)
        {
            ref var module = ref modules[_visited[place]];
            if (place > 0)
            {
                modules[module.Parent].Link += module.Link;
            }

            module.Link *= model.Ways;
        }

        return strongest;
    }

    private void List(int module)
    {
        var parent = _modules[module].Parent;
        if (parent != ModuleTree.None && !_modules[parent].IsVisited)
        {
            List(parent);
        }

        _modules[module].IsVisited = true;
        _visited[_visitedCount++] = module;
    }

    /// <summary>Adds the item to a module and its ancestors, or takes it away.</summary>
    private void Shift(int label, Codebook alone, int sign)
    {
        var word = sign * alone.Words;
        for (; label != ModuleTree.None; label = _modules[label].Parent)
        {
            ref var module = ref _modules[label];
            module.Codebook.Words += word;
            word = sign * (alone.Entry - module.Link);
            module.Codebook.Entry += word;
            module.Codebook.Exit += sign * (alone.Exit - module.Link);
            module.IsLengthKnown = false;
        }
    }

    /// <summary>The best module for the removed item, and whether it should be a new module under that one.</summary>
    private (int Module, bool IsNew) Choose(int from, Codebook alone, GumbelNoise noise)
    {
        var lengthAlone = alone.Length(model);
        var best = (Module: from, IsNew: false);
        var bestRank = double.NegativeInfinity;
        var isAlone = _modules[from].Codebook == default;
        for (var place = 0; place < _visitedCount; place++)
        {
            var label = _visited[place];
            ref var module = ref _modules[label];
            var exit = module.Codebook.Exit + alone.Exit - module.Link;
            var entering = alone.Entry - module.Link;

            // The cost of having the item anywhere under this module. It leaves out the term for the sum of this
            // module's words, which depends on where exactly the item goes.
            module.Total = exit + module.Codebook.Words;
            module.Cost = -LengthOf(ref module) - model.Information(exit) - model.Information(module.Codebook.Entry + entering);
            if (place > 0)
            {
                ref var parent = ref _modules[module.Parent];
                module.Cost += parent.Cost + model.Information(parent.Total + entering);
            }

            // Nodes share no codebook with modules.
            if (!(_holdsNodes && module.HasSubmodules))
            {
                var cost = module.Cost + model.Information(module.Total + alone.Words);
                Offer((label, false), noise.AddedTo(label == from ? tolerance - cost : -cost, 2 * place));
            }

            // An item that is alone already gains nothing by a new module in the same place.
            var isWhereItWas = isAlone && label == _modules[from].Parent;
            if ((!_holdsNodes || module.HasSubmodules) && !isWhereItWas)
            {
                // No noise here: it would scatter items into modules of their own, since there are so many to choose from.
                Offer((label, true), -(module.Cost + model.Information(module.Total + alone.Entry) + lengthAlone) - tolerance);
            }
        }

        return best;

        void Offer((int Module, bool IsNew) choice, double rank)
        {
            if (rank > bestRank)
            {
                (best, bestRank) = (choice, rank);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LengthOf(ref Module module)
    {
        if (!module.IsLengthKnown)
        {
            module.Length = module.Codebook.Length(model);
            module.IsLengthKnown = true;
        }

        return module.Length;
    }

    private int Open(int parent, Codebook codebook)
    {
        if (_count == _modules.Length)
        {
            Array.Resize(ref _modules, 2 * _count + 16);
            Array.Resize(ref _visited, _modules.Length);
        }

        if (parent != ModuleTree.None)
        {
            _modules[parent].HasSubmodules = true;
        }

        _modules[_count] = new Module { Parent = parent, Codebook = codebook };
        return _count++;
    }

    private struct Module
    {
        public Codebook Codebook;
        public double Length;

        // During a visit: the flow both ways between the item and the module's other members, and what Choose has worked out.
        public long Link;
        public long Total;
        public double Cost;
        public int Parent;
        public bool HasSubmodules;
        public bool IsLengthKnown;
        public bool IsVisited;
    }
}
