using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using ModCsa.Formats.Text;

namespace ModCsa.Host.Shell;

/// <summary>Runs a command line. Every command's errors become a message and an exit code here, and nowhere else.</summary>
internal static class Invocation
{
    private const string Quiet = "--quiet";

    /// <param name="stop">What a command's action receives. By default it is cancelled by the signals that <see cref="Interrupts"/> takes.</param>
    public static async Task<int> RunAsync(RootCommand root, string[] args, CancellationToken? stop = null)
    {
        try
        {
            var parsed = Parse(root, args);
            StandardStreams.Current.IsQuiet = parsed.GetValue<bool>(Quiet);

            // A command that takes no token cannot wind down, so signals keep their default of ending it.
            using var interrupts = stop is null && parsed.Action is AsynchronousCommandLineAction ? new Interrupts() : null;
            var configuration = new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
            return await parsed.InvokeAsync(configuration, stop ?? interrupts?.Token ?? default);
        }
        catch (InputException error)
        {
            var question = Question.Of(error);
            Terminal.Error(question?.Reason ?? error.Text);
            question?.Lines().ToList().ForEach(Terminal.Insist);
            return ExitCode.BadInput;
        }
        catch (OperationCanceledException)
        {
            Terminal.Say("Interrupted.");
            return ExitCode.Interrupted;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or OutOfMemoryException)
        {
            Terminal.Error(error is OutOfMemoryException ? "Out of memory." : error.Message);
            return ExitCode.Failure;
        }
        catch (Exception error)
        {
            Terminal.Error($"This is a fault in {Help.ToolName}. Please report it with the lines below.");
            Array.ForEach(error.ToString().Split(Environment.NewLine), Terminal.Insist);
            return ExitCode.Failure;
        }
    }

    /// <summary>Gives <paramref name="root"/> what every command has, and refuses a command line that does not fit it.</summary>
    public static ParseResult Parse(RootCommand root, string[] args)
    {
        root.Options.Insert(0, new Option<bool>(Quiet, "-q") { Description = "Print only results, warnings and errors.", Recursive = true });
        Help.AddTo(root);

        // Without response files, a file name may begin with @.
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        return Complaint(parsed) is { } complaint ? throw new InputException($"{complaint} See '{Help.NameOf(parsed.CommandResult.Command)} --help'.") : parsed;
    }

    private static string? Complaint(ParseResult parsed)
    {
        if (parsed.Action is { ClearsParseErrors: true })
        {
            return null;
        }

        // When an option's value is forgotten, the parser gives it the next option instead.
        foreach (var child in parsed.CommandResult.Children)
        {
            if (child is OptionResult { Tokens: [.., { Value: ['-', '-', ..] next }] } starved)
            {
                return $"{starved.Option.Name} needs a value, but is followed by '{next}'.";
            }
        }

        // The parser takes a misspelt option for a file name, and then blames the token after it.
        var command = parsed.CommandResult.Command;
        var arguments = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens).Select(token => token.Value);
        string? unknown = parsed.Tokens.Any(token => token.Type == TokenType.DoubleDash)
            ? null
            : arguments.Concat(parsed.UnmatchedTokens).FirstOrDefault(token => token.Length > 1 && token[0] == '-');
        return parsed.UnmatchedTokens is [[not '-', ..] name, ..] && command is { Subcommands.Count: > 0, Arguments.Count: 0 } ? UnknownCommand(command, name)
            : unknown is not null ? $"Unknown option '{unknown}'.{Suggestion.For(unknown.Split('=')[0], Help.FlagsOf(command).Select(flag => flag.Name))}"
            : parsed.UnmatchedTokens is [var extra, ..] ? $"Unexpected argument '{extra}'."
            : parsed.Errors.Count == 0 ? null
            : parsed.Errors[0].SymbolResult is ArgumentResult { Tokens.Count: 0, Parent: CommandResult } missing ? $"{missing.Argument.Name} is missing."
            : parsed.Errors[0].Message.ReplaceLineEndings(" ").Replace("\t", "", StringComparison.Ordinal);
    }

    private static string UnknownCommand(Command parent, string name) => $"Unknown command '{name}'." + (parent is RootCommand && File.Exists(name)
        ? $" To find its communities: {Help.ToolName} run {name}."
        : Suggestion.For(name, parent.Subcommands.Select(command => command.Name)));
}
