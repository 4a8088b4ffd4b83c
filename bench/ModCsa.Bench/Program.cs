using System.Globalization;
using ModCsa.Bench;
using ModCsa.Formats;

if (args is [("plan-remote" or "plan-scale-out") and var command, .. { Length: <= 1 } rest])
{
    var searches = rest is [var count] ? int.Parse(count, CultureInfo.InvariantCulture) : 10_000;
    await (command == "plan-remote" ? PlanRates.PrintRemoteAsync(searches) : PlanRates.PrintSimulatedAsync(searches));
    return 0;
}

if (args is ["worker", var coordinator])
{
    await PlanRates.WorkAsync(coordinator);
    return 0;
}

if (args is not ([("serial" or "scale-out" or "threads"), _] or [("serial" or "scale-out"), _, _]))
{
    Console.Error.WriteLine("""
        Usage: dotnet run -c Release --project bench/ModCsa.Bench -- COMMAND GRAPH [N]
          serial      the share of CPU time that the BankActor and coordination take in N trials (Linux)
          scale-out   a simulation of how soon many workers have the score that four have after N seconds
          threads     the serial share of a large graph's first trial
        Or: COMMAND [SEARCHES]
          plan-remote      a plan of small searches on one remote worker, against a local one
          plan-scale-out   a simulation of such a plan on 1,024 workers
        """);
    return 2;
}

var graph = GraphReader.Read(args[1], new ReadOptions()).Graph;
if (args[0] == "threads")
{
    TrialThreads.Print(graph);
    return 0;
}

int? amount = args.Length > 2 ? int.Parse(args[2], CultureInfo.InvariantCulture) : null;
await (args[0] == "serial" ? SerialShare.PrintAsync(graph, amount ?? 2000) : ScaleOut.PrintAsync(graph, TimeSpan.FromSeconds(amount ?? 30)));
return 0;
