using System.Collections.Concurrent;
using ModCsa.Formats.Checkpoints;
using ModCsa.Formats.Writers;
using ModCsa.Host.Service.Store;
using ModCsa.Requests.Replies;
using ModCsa.Requests.Searching;

namespace ModCsa.Host.Service.Jobs;

/// <summary>
/// Writes an ended search's files. On a full disk the result may be a night's work that is nowhere else,
/// so it stays in memory, and can be fetched from there, until there is room or its job is deleted.
/// </summary>
internal sealed class ResultSaver(DataFolder data)
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<string, (RunResult Result, Task Saved)> _unsaved = new();

    public RunResult? Unsaved(string id) => _unsaved.GetValueOrDefault(id).Result;

    public Task WhenSaved(string id) => _unsaved.GetValueOrDefault(id).Saved ?? Task.CompletedTask;

    /// <summary>Leaves the job whole, even if someone has deleted its files meanwhile. Other formats are made from its inputs and checkpoint.</summary>
    public bool TrySave(string id, LiveSearch live, RunResult result, CheckpointStore store)
    {
        var files = data.Files(id);
        return Disk.Attempt(() => Directory.CreateDirectory(files.Folder))
            && (store.IsSaved || live.Search.SaveAgain())
            && Disk.Attempt(() =>
            {
                if (!File.Exists(files.Inputs))
                {
                    Disk.Write(files.Inputs, live.Inputs.Write);
                }

                if (result.Search.Proof is { } proof)
                {
                    Disk.Write(files.Certificate, stream => stream.Write(proof.Certificate.Span));
                }

                Disk.Write(files.Result, new FindReply(result).WriteJson);
            });
    }

    /// <summary>Closes the store when it is done.</summary>
    public Task KeepTrying(string id, LiveSearch live, RunResult result, CheckpointStore store)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _unsaved[id] = (result, done.Task);
        _ = RetryAsync();
        return done.Task;

        async Task RetryAsync()
        {
            try
            {
                do
                {
                    await Task.Delay(RetryAfter);
                }
                while (!IsDeleted() && !await JobInputs.OnOwnThread(() => TrySave(id, live, result, store)));

                // The last try may have made the folder again just as the job was deleted.
                if (IsDeleted())
                {
                    Disk.Attempt(() => Directory.Delete(data.Files(id).Folder, recursive: true));
                }
            }
            finally
            {
                store.Dispose();
                _unsaved.TryRemove(id, out _);
                done.SetResult();
            }
        }

        bool IsDeleted() => data.Store.Find(id) is null;
    }
}
