using ModCsa.Host.Running;
using ModCsa.Options;

namespace ModCsa.Host.Tests.Running;

public sealed class DefaultConfigTests
{
    private static readonly string Config = Path.Combine(Repository.Root, "config", "modcsa.hocon");

    [Theory]
    [InlineData(Method.Csa)]
    [InlineData(Method.Paper)]
    [InlineData(Method.Sa)]
    public void The_file_in_config_gives_every_option_its_default(Method method)
    {
        var name = OptionText.Of(method);
        var settings = ConfigFile.Read(Config);
        var (read, defaults) = (OptionCatalog.Resolve([.. settings, new Setting("method", name, "")]), new SearchOptions { Method = method });
        var text = File.ReadAllText(Config);

        foreach (var option in OptionCatalog.All.Where(option => option.AppliesTo(method)))
        {
            Assert.Equal((option.Name, option.Format(defaults)), (option.Name, option.Format(read)));
            Assert.Contains($"# {option.Description}", text);
            Assert.True(option.Methods is null || settings.Exists(setting => setting.Name == $"{name}.{option.Name}"), $"{name}.{option.Name} is missing.");
        }
    }
}
