using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using ModCsa.Host.Shell;

namespace ModCsa.Host.Tests;

internal enum Signal
{
    Hangup,
    Interrupt,
    Terminate,
    Kill,
    Stop,
    Continue,
}

/// <summary>What a finished process left behind.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    /// <summary>Standard output as JSON, given that the command succeeded.</summary>
    public JsonElement Json => JsonElement.Parse(Succeeded().Output);

    public Outcome Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}:\n{Error}");
        return this;
    }

    /// <summary>Asserts exit code 2, no result, and one error line that holds every fragment.</summary>
    public void Refused(params string[] fragments)
    {
        Assert.True(ExitCode == 2, $"Exit code {ExitCode}:\n{Error}");
        Assert.Empty(Output);
        Assert.DoesNotContain("   at ", Error);
        string message = Assert.Single(Error.Split('\n'), line => line.StartsWith("error: ", StringComparison.Ordinal));
        Assert.All(fragments, fragment => Assert.Contains(fragment, message));
    }
}

/// <summary>The built <c>modcsa</c>. An instance is a real process, and disposing it kills what is still running.</summary>
internal sealed class Tool : IDisposable
{
    /// <summary>Only a hang should ever meet this, however busy the machine is.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process _process;
    private readonly Timer? _givingWay;
    private readonly Task<string> _output;
    private readonly Task _errorsRead;
    private readonly List<string> _errors = [];
    private int _errorsSeen;

    static Tool() => HearInterrupts();

    private Tool(ProcessStartInfo start, byte[]? input)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.StandardOutputEncoding = start.StandardErrorEncoding = Encoding.UTF8;
        _process = Process.Start(start)!;
        _givingWay = TrialThreads.GiveWay(_process.Id);
        _output = _process.StandardOutput.ReadToEndAsync();
        _errorsRead = ReadErrorsAsync();
        _process.StandardInput.BaseStream.Write(input ?? []);
        _process.StandardInput.Close();
    }

    /// <summary>The program and first argument that start the tool.</summary>
    public static string[] CommandLine { get; } =
        [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", Path.Combine(AppContext.BaseDirectory, "modcsa.dll")];

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    /// <summary>Standard error so far.</summary>
    public string Error
    {
        get
        {
            lock (_errors)
            {
                return string.Concat(_errors.Select(line => line + "\n"));
            }
        }
    }

    public static string Example(string file) => Path.Combine(Repository.Root, "examples", file);

    public static Tool Start(params string[] arguments) => Start(arguments, null);

    public static Tool Start(string[] arguments, Action<ProcessStartInfo>? configure, byte[]? input = null)
    {
        var start = new ProcessStartInfo(CommandLine[0], [CommandLine[1], .. arguments]);

        // A process lives for seconds, and would spend a third of them optimising code again that is precompiled.
        start.Environment["DOTNET_TC_CallCountingDelayMs"] = "100000";
        configure?.Invoke(start);
        return new Tool(start, input);
    }

    /// <summary>Runs a command line inside the tests' process, which costs milliseconds where a process costs a second. It has no standard input.</summary>
    public static async Task<Outcome> RunAsync(params string[] arguments)
    {
        var (output, errors) = (new KeptStream(), new ConcurrentQueue<string>());
        using var hang = new CancellationTokenSource(Patience);
        var exitCode = await Task.Run(() =>
        {
            StandardStreams.Current = new StandardStreams(() => output, errors.Enqueue);
            return Invocation.RunAsync(Commands.Create(), arguments, hang.Token);
        });
        Assert.False(hang.IsCancellationRequested, $"The command did not end:\n{string.Concat(errors)}");
        return new Outcome(exitCode, Encoding.UTF8.GetString(output.ToArray()), string.Concat(errors));
    }

    /// <summary>Runs a real process, for a test of its environment, working folder or standard input.</summary>
    public static async Task<Outcome> RunAsync(string[] arguments, Action<ProcessStartInfo>? configure, byte[]? input = null)
    {
        using var tool = Start(arguments, configure, input);
        return await tool.ExitAsync();
    }

    /// <summary>Runs another program, such as Python, in the same way.</summary>
    public static async Task<Outcome> RunOtherAsync(string program, params string[] arguments)
    {
        using var other = new Tool(new ProcessStartInfo(program, arguments), null);
        return await other.ExitAsync();
    }

    public Task<string> WaitForErrorAsync(string fragment) => WaitForErrorAsync(line => line.Contains(fragment, StringComparison.Ordinal));

    /// <summary>The next matching line of standard error, after the one that the last wait returned.</summary>
    public async Task<string> WaitForErrorAsync(Func<string, bool> matches)
    {
        string? found = null;
        await WaitUntilAsync(() =>
        {
            lock (_errors)
            {
                while (found is null && _errorsSeen < _errors.Count)
                {
                    string line = _errors[_errorsSeen++];
                    found = matches(line) ? line : null;
                }
            }

            return found is not null;
        });
        return found!;
    }

    /// <summary>Waits for a condition, and fails with standard error if the process ends first.</summary>
    public async Task WaitUntilAsync(Func<bool> condition)
    {
        var clock = Stopwatch.StartNew();
        while (true)
        {
            bool ended = _errorsRead.IsCompleted;
            if (condition())
            {
                return;
            }

            if (ended || clock.Elapsed > Patience)
            {
                Assert.Fail($"The process {(ended ? "ended" : "hung")} before the condition held:\n{Error}");
            }

            await Task.Delay(20);
        }
    }

    public void Send(Signal signal)
    {
        int number = signal switch
        {
            Signal.Hangup => 1,
            Signal.Interrupt => 2,
            Signal.Terminate => 15,
            Signal.Kill => 9,
            Signal.Stop => OperatingSystem.IsLinux() ? 19 : 17,
            _ => OperatingSystem.IsLinux() ? 18 : 19,
        };
        Assert.True(!_process.HasExited && kill(_process.Id, number) == 0, $"The process had ended:\n{Error}");
    }

    public async Task<Outcome> ExitAsync()
    {
        var ended = Task.WhenAll(_process.WaitForExitAsync(), _output, _errorsRead);
        Assert.True(await Task.WhenAny(ended, Task.Delay(Patience)) == ended, $"The process did not end:\n{Error}");
        _givingWay?.Dispose();
        return new Outcome(_process.ExitCode, await _output, Error);
    }

    public void Dispose()
    {
        _givingWay?.Dispose();
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    // A shell starts background jobs with SIGINT ignored, as nohup does with SIGHUP, and the tool would inherit that from the test run.
    private static void HearInterrupts()
    {
        const int Hangup = 1, Interrupt = 2, Default = 0, Ignored = 1;
        var action = new nint[32];
        foreach (var number in (int[])[Hangup, Interrupt])
        {
            if (!OperatingSystem.IsWindows() && sigaction(number, 0, action) == 0 && action[0] == Ignored)
            {
                signal(number, Default);
            }
        }
    }

    [DllImport("libc")]
    private static extern int kill(int process, int signal);

    [DllImport("libc")]
    private static extern int sigaction(int signal, nint replacement, [Out] nint[] current);

    [DllImport("libc")]
    private static extern nint signal(int signal, nint handler);

    private async Task ReadErrorsAsync()
    {
        while (await _process.StandardError.ReadLineAsync() is { } line)
        {
            lock (_errors)
            {
                _errors.Add(line);
            }
        }
    }

    /// <summary>Stays open, since a command may open and close its standard output several times.</summary>
    private sealed class KeptStream : MemoryStream
    {
        public override void Close()
        {
        }
    }
}
