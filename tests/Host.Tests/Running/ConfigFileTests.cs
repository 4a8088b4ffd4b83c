using System.CommandLine;
using ModCsa.Host.Running;

namespace ModCsa.Host.Tests.Running;

public sealed class ConfigFileTests : RunTest
{
    [Fact]
    public void Blocks_dotted_keys_comments_and_nulls_are_read_as_hocon_has_them()
    {
        var request = Read("""
            # A brace } in a comment
            modcsa {
              time-limit = 2 minutes // and another {
              target = null
              resolution: 0.5
              workers = 3
              input { weight-column = "cost [$] #1" }
              paper.bank-size = 70
            }
            modcsa.csa.bank-size = 5
            """);

        var options = request.Resolve();
        Assert.Equal((TimeSpan.FromMinutes(2), null, 0.5, 5), (options.TimeLimit, options.Target, options.Resolution, options.Tuning.BankSize));
        Assert.Equal((3, "cost [$] #1"), (request.Workers, request.Input.WeightColumn));
    }

    [Theory]
    [InlineData("modcsa { csa { bank-sise = 3 } }", "modcsa.csa.bank-sise")]
    [InlineData("modcsa { csa.bank-size = many }", "modcsa.csa.bank-size: expected")]
    [InlineData("modcsa { workers = -1 }", "modcsa.workers: expected")]
    [InlineData("modcsa { input.colour = red }", "modcsa.input.colour")]
    [InlineData("modcsa { seed { } }", "modcsa.seed")]
    [InlineData("seed = 3", "unknown key 'seed'")]
    [InlineData("akka.loglevel = DEBUG", "unknown key 'akka'")]
    [InlineData("modcsa { seed = }", "modcsa.seed has no value")]
    [InlineData("modcsa { seed 3 }", "modcsa.seed 3")]
    [InlineData("modcsa { }\n}\nmodcsa.seed = 3", "line 2: this } closes nothing")]
    [InlineData("\nmodcsa { seed = 3", "line 2: this { is never closed")]
    [InlineData("modcsa { seed = [ } ", "line 1: no setting takes a list")]
    [InlineData("modcsa { seed = ${modcsa.seed} }", "line 1: substitutions")]
    [InlineData("modcsa { method = \"csa }", "line 1: a quote")]
    [InlineData("include \"other.hocon\"", "include")]
    public void A_fault_is_named_with_its_file(string text, string fragment)
    {
        var message = Assert.Throws<InputException>(() => Read(text).Resolve()).Message;

        Assert.Contains("c.hocon", message);
        Assert.Contains(fragment, message);
    }

    [Fact]
    public void A_damaged_file_gives_settings_or_our_own_error()
    {
        const string Sound = "modcsa {\n  seed = 3, method: \"csa\" # note\n  csa { d-cut-ratio = 0.9 }\n  input.format = gml\n}\n";
        const string Marks = "{}[]\"$.=:,#/\\\n\r\f\0 ae";
        var random = new Random(1);
        var refused = 0;
        for (var round = 0; round < 1000; round++)
        {
            var text = Sound.ToCharArray();
            for (var change = random.Next(4); change >= 0; change--)
            {
                text[random.Next(text.Length)] = Marks[random.Next(Marks.Length)];
            }

            var failure = Record.Exception(() => Read(new string(text)).Resolve());
            Assert.True(failure is null or InputException, $"{new string(text)}\n{failure}");
            refused += failure is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, 999);
    }

    private SearchArguments Read(string text)
    {
        var command = new Command("run");
        var flags = new SearchFlags(command, isSeries: false);
        return flags.Read(command.Parse(["--config", Folder.Write("c.hocon", text)]));
    }
}
