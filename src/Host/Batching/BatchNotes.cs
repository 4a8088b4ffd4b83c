using ModCsa.Host.Shell;
using ModCsa.Requests.Batching;
using ModCsa.Requests.Replies;

namespace ModCsa.Host.Batching;

/// <summary>Says how a batch's graphs were read: the first one in full, and of the others each doubt once, so that none drowns in repeats.</summary>
internal sealed class BatchNotes
{
    private const int MostDoubts = 20;

    private readonly HashSet<string> _said = [];
    private bool _isFirst = true;
    private long _leftOut;

    public void Say(BatchResult result)
    {
        foreach (var line in result.Notes)
        {
            var note = line.Trim();
            var isDoubt = Notes.IsDoubt(note);
            var isNew = isDoubt && _said.Count < MostDoubts && _said.Add(note);
            if (_isFirst)
            {
                Terminal.Say(line);
            }
            else if (isNew)
            {
                var plain = Notes.WithoutMark(note);
                Terminal.Say(note[..^plain.Length] + result.Graph.Named(plain));
            }
            else if (isDoubt)
            {
                _leftOut++;
            }
        }

        _isFirst = false;
    }

    public void Conclude()
    {
        if (_leftOut > 0)
        {
            Terminal.Say($"Other graphs have {Printable.Count(_leftOut, "note")} like those above.");
        }
    }
}
