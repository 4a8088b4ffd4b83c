namespace ModCsa.Host.Service.Store;

/// <summary>One job's files. Their names are ours: nothing that a client sends becomes part of a path.</summary>
internal sealed record JobFiles(string Folder)
{
    public string Graph => Path.Combine(Folder, "graph");

    public string Fixed => Path.Combine(Folder, "fixed");

    public string Checkpoint => Path.Combine(Folder, "checkpoint");

    public string Result => Path.Combine(Folder, "result.json");

    public string Initial(int index) => Path.Combine(Folder, $"initial-{index + 1}");

    /// <summary>A message fit for clients, who have no business knowing where the folder is.</summary>
    public string WithoutPaths(string message) =>
        message.Replace(Folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal).Replace(Folder, "the job's folder", StringComparison.Ordinal);
}
