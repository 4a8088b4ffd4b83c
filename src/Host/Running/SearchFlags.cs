using System.CommandLine;
using ModCsa.Formats;
using ModCsa.Host.Shell;
using ModCsa.Options;
using ModCsa.Plans;
using Flag = System.CommandLine.Option;

namespace ModCsa.Host.Running;

/// <summary>The flags that describe a search: those of <see cref="OptionCatalog"/>, its workers, a configuration file and known partitions.</summary>
internal sealed class SearchFlags
{
    private const string InputPrefix = "input.";

    private readonly List<Flag> _settings = [];
    private readonly Option<string> _config =
        new Option<string>("--config") { HelpName = "FILE.hocon", Description = "Read settings from this file. Flags win over it." }.Under(Heading.Method);

    private readonly Option<string[]> _initial = new Option<string[]>("--initial")
    {
        HelpName = "PARTITION",
        Description = "Start from this partition, so that the result is no worse. You can give several.",
        Arity = ArgumentArity.OneOrMore,
    }.Under(Heading.Objective);

    private readonly Option<string> _fixedNodes = new Option<string>("--fixed")
    {
        HelpName = "PARTITION",
        Description = "Keep the listed nodes together if they have the same label, and apart if they do not.",
    }.Under(Heading.Objective);

    private readonly Option<string> _previous = new Option<string>("--previous")
    {
        HelpName = "PARTITION",
        Description = "An earlier result. Communities keep its numbers and labels, and the result says what changed.",
    }.Under(Heading.Objective);

    /// <summary>The command, as a message calls it, if it runs many searches.</summary>
    private readonly string? _series;

    /// <param name="isSeries">It runs many searches, and so refuses a previous partition.</param>
    /// <param name="except">Names, without dashes, that the command does not take or defines itself.</param>
    public SearchFlags(Command command, bool isSeries, params string[] except)
    {
        _series = isSeries ? $"A {command.Name}" : null;
        _previous.Hidden = isSeries;
        foreach (var option in OptionCatalog.All)
        {
            if (option.IsFlag)
            {
                Flag flag = option.ValueName is null ? new Option<bool>($"--{option.Name}") : new Option<string>($"--{option.Name}");
                (flag.HelpName, flag.Description) = (option.ValueName, option.Description);

                // A series refuses these. They stay known, so that the refusal can give its reason.
                flag.Hidden = isSeries && (FollowUps.Options.Contains(option.Name) || option.Name == "leaf-size");
                _settings.Add(flag.Under(HeadingOf(option.Topic)));
            }
        }

        _settings.Add(new Option<string>("--workers") { HelpName = "N", Description = "Threads that run trials here; one per core by default. The answer does not depend on it." });
        foreach (var flag in (Flag[])[.. _settings, _config, _initial, _fixedNodes, _previous])
        {
            if (Array.IndexOf(except, flag.Name[2..]) < 0)
            {
                command.Options.Add(flag);
            }
        }
    }

    public SearchArguments Read(ParseResult parsed)
    {
        if (_series is not null && parsed.GetValue(_previous) is not null)
        {
            throw PreviousPartition.NotTakenBy(_series);
        }

        var configPath = parsed.GetValue(_config);
        var given = configPath is null ? [] : ConfigFile.Read(configPath);
        foreach (var flag in _settings)
        {
            if (parsed.GetResult(flag) is { Implicit: false } result)
            {
                var text = flag is Option<bool> ? result.GetValueOrDefault<bool>() ? "true" : "false" : result.GetValueOrDefault<string>();
                given.Add(new Setting(flag.Name[2..], text, flag.Name));
            }
        }

        var (search, input, workers) = (new List<Setting>(), new ReadOptions(), Environment.ProcessorCount);
        foreach (var setting in given)
        {
            if (setting.Name == "workers")
            {
                workers = OptionText.ParseWhole(setting.Text) is >= 0 and <= Actors.Engine.MaxWorkers and var count
                    ? (int)count
                    : throw new InputException($"{setting.Origin}: expected a whole number from 0 to {Actors.Engine.MaxWorkers}, but got '{setting.Text}'.");
            }
            else if (setting.Name.StartsWith(InputPrefix, StringComparison.Ordinal))
            {
                input = InputFlags.With(input, setting.Name[InputPrefix.Length..], setting.Text, setting.Origin);
            }
            else
            {
                search.Add(setting);
            }
        }

        return new SearchArguments(search, workers, input, configPath, parsed.GetValue(_initial) ?? [], parsed.GetValue(_fixedNodes))
        {
            PreviousPath = parsed.GetValue(_previous),
        };
    }

    private static Heading HeadingOf(OptionTopic? topic) => topic switch
    {
        OptionTopic.Objective => Heading.Objective,
        OptionTopic.Limit => Heading.Limits,
        OptionTopic.Method => Heading.Method,
        OptionTopic.Analysis => Heading.Analysis,
        _ => Heading.Common,
    };
}
