namespace ModCsa.Actors.Remote;

/// <summary>Lines for the user. A peer that keeps knocking must not fill the log.</summary>
internal sealed class Notices(Action<string> say)
{
    private const long QuietMilliseconds = 10 * 60 * 1000;
    private const int MostPerPeriod = 100;

    private readonly HashSet<string> said = [];
    private long periodStarted = Environment.TickCount64;

    public void Say(string line) => say(line);

    public void SayRarely(string line)
    {
        lock (said)
        {
            if (Environment.TickCount64 - periodStarted > QuietMilliseconds)
            {
                said.Clear();
                periodStarted = Environment.TickCount64;
            }

            if (said.Count >= MostPerPeriod || !said.Add(line))
            {
                return;
            }
        }

        say(line);
    }
}
