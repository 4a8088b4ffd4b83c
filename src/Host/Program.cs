using System.CommandLine;
using ModCsa.Host.Shell;

var root = new RootCommand("Finds the communities in a network by conformational space annealing.");
return await Invocation.RunAsync(root, args);
