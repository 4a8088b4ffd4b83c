namespace ModCsa.Host.Service.Store;

/// <summary>One job's files. Their names are ours: nothing that a client sends becomes part of a path.</summary>
internal sealed record JobFiles(string Folder)
{
    public string Graph => Path.Combine(Folder, "graph");

    public string Nodes => Path.Combine(Folder, "nodes");

    public string Fixed => Path.Combine(Folder, "fixed");

    public string Previous => Path.Combine(Folder, "previous");

    public string Inputs => Path.Combine(Folder, "inputs");

    /// <summary>What <see cref="Inputs"/> is to a search, this is to a plan.</summary>
    public string Graphs => Path.Combine(Folder, "graphs");

    public string Checkpoint => Path.Combine(Folder, "checkpoint");

    public string Result => Path.Combine(Folder, "result.json");

    /// <summary>The first rows of a completed plan's summary.</summary>
    public string Table => Path.Combine(Folder, "table.json");

    public string Certificate => Path.Combine(Folder, "certificate");

    public bool HasCheckpoint => File.Exists(Checkpoint) || File.Exists($"{Checkpoint}.prev");

    public string GraphAt(int index) => index == 0 ? Graph : $"{Graph}-{index + 1}";

    public string Initial(int index) => Path.Combine(Folder, $"initial-{index + 1}");

    public IEnumerable<string> Uploads(UploadNames names) =>
        new[] { Graph, names.Nodes is null ? null : Nodes, names.Fixed is null ? null : Fixed, names.Previous is null ? null : Previous }
            .OfType<string>()
            .Concat(names.Initial.Select((_, index) => Initial(index)))
            .Concat(names.Graphs.Select((_, index) => GraphAt(index)).Skip(1));

    public long Size() => Directory.Exists(Folder) ? new DirectoryInfo(Folder).EnumerateFiles().Sum(file => file.Exists ? file.Length : 0) : 0;

    public void RequireFolder()
    {
        if (!Directory.Exists(Folder))
        {
            throw RefusalException.Gone($"The folder jobs/{Path.GetFileName(Folder)} is missing from the service's data folder. Restore it from a backup, or delete the job.");
        }
    }

    /// <summary>Says which of these files someone has deleted, and what follows from that.</summary>
    public void Require(IEnumerable<string> paths, string consequence)
    {
        RequireFolder();
        if (paths.Where(path => !File.Exists(path)).Select(path => $"'{Path.GetFileName(path)}'").ToList() is [_, ..] missing)
        {
            throw RefusalException.Gone($"The service's folder jobs/{Path.GetFileName(Folder)} is missing {string.Join(" and ", missing)}, {consequence}. {WhatIsLeft()}");
        }
    }

    public string WhatIsLeft() => $"Its other files are kept{(File.Exists(Result) ? ", and its last result can still be fetched as JSON" : "")}.";

    /// <summary>A message fit for clients, who have no business knowing where the folder is.</summary>
    public string WithoutPaths(string message) =>
        message.Replace(Folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal).Replace(Folder, "the job's folder", StringComparison.Ordinal);
}
