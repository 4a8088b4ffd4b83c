using System.CommandLine;

var root = new RootCommand("Finds the communities in a network by conformational space annealing.");
return await root.Parse(args).InvokeAsync();
