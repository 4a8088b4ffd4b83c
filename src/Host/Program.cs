using System.CommandLine;
using ModCsa.Host.Cluster;
using ModCsa.Host.Shell;

var root = new RootCommand("Finds the communities in a network by conformational space annealing.");
root.Add(WorkerCommand.Create());
root.Add(CertsCommand.Create());
return await Invocation.RunAsync(root, args);
