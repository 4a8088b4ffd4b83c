using Akka.Configuration.Hocon;
using ModCsa.Options;

namespace ModCsa.Host.Running;

/// <summary>Reads the block <c>modcsa { }</c> of a HOCON file as settings with dotted names. Others judge the names and values.</summary>
internal static class ConfigFile
{
    private const string Root = "modcsa";
    private const int MaxCharacters = 1 << 18;
    private const int MaxDepth = 32;

    public static List<Setting> Read(string path)
    {
        var text = ReadText(path);
        CheckShape(path, text);
        HoconValue parsed;
        try
        {
            parsed = Parser.Parse(text + "\n", _ => throw new FormatException("include is not supported")).Value;
        }
        catch (Exception cause)
        {
            // Akka's parser has no exception type of its own.
            throw new InputException($"{path} is not valid HOCON: {cause.Message.ReplaceLineEndings(" ").TrimEnd('.')}.", cause);
        }

        var settings = new List<Setting>();
        foreach (var (key, value) in parsed.GetObject().Items)
        {
            if (key != Root || !value.IsObject())
            {
                throw new InputException($"{path}: unknown key {Printable.Quote(key)}. Settings go inside {Root} {{ }}.");
            }

            Collect(path, "", value, settings);
        }

        return settings;
    }

    private static void Collect(string path, string prefix, HoconValue block, List<Setting> settings)
    {
        foreach (var (key, value) in block.GetObject().Items)
        {
            var (name, origin) = (prefix + key, $"{path}: {Root}.{prefix}{key}");
            if (value.IsObject() && (value.GetObject().Items.Count > 0 || OptionCatalog.Find(key) is null))
            {
                Collect(path, name + ".", value, settings);
            }
            else if (!value.IsString())
            {
                throw new InputException($"{origin} has no value. Write key = value.");
            }
            else if (value.GetString() is { } text)
            {
                settings.Add(new Setting(name, text, origin));
            }
        }
    }

    private static string ReadText(string path)
    {
        try
        {
            using var reader = new StreamReader(path);
            var buffer = new char[MaxCharacters + 1];
            var length = reader.ReadBlock(buffer);
            return length <= MaxCharacters ? new string(buffer, 0, length).ReplaceLineEndings("\n") : throw new InputException($"{path} is too large to be a configuration file.");
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var reason = Directory.Exists(path) ? "it is a folder" : File.Exists(path) ? cause.Message.TrimEnd('.') : "there is no such file";
            throw new InputException($"Cannot read the configuration '{path}': {reason}.", cause);
        }
    }

    /// <summary>
    /// Akka's parser drops all that follows a stray brace, and a broken list or a circular substitution makes it loop for ever.
    /// No setting needs a list or a substitution, so these are all refused first, with their line.
    /// </summary>
    private static void CheckShape(string path, string text)
    {
        var open = new Stack<int>();
        var number = 0;
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            number++;
            var (quoted, dots) = (false, 0);
            for (var at = 0; at < line.Length && (quoted || !(line[at] == '#' || line[at..].StartsWith("//"))); at++)
            {
                switch (line[at])
                {
                    case '"':
                        quoted = !quoted;
                        break;
                    case var inside when quoted:
                        at += inside == '\\' ? 1 : 0;
                        break;
                    case '{' when open.Count < MaxDepth:
                        open.Push(number);
                        break;
                    case '{':
                    case '.' when ++dots > 4 * MaxDepth:
                        throw Fault(number, "keys are nested too deeply");
                    case '}' when !open.TryPop(out _):
                        throw Fault(number, "this } closes nothing");
                    case '[' or ']':
                        throw Fault(number, "no setting takes a list");
                    case '$':
                        throw Fault(number, "substitutions are not supported");
                    case '`' or '^' or '?' or '!' or '@' or '*' or '&' or '\\':
                        throw Fault(number, $"a value with {line[at]} in it needs double quotes");
                }
            }

            if (quoted)
            {
                throw Fault(number, "a quote is not closed");
            }
        }

        if (open.TryPeek(out var unclosed))
        {
            throw Fault(unclosed, "this { is never closed");
        }

        InputException Fault(int line, string cause) => new($"{path}, line {line}: {cause}.");
    }
}
