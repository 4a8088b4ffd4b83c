using System.CommandLine;

namespace ModCsa.Host.Shell;

internal static class LicensesCommand
{
    // Notices.targets leaves a plain build alone, to keep it quick.
    private const string NoNotices = "This is a development build. `dotnet publish` and `dotnet pack` add the notices of the works that they bundle.\n";

    public static Command Create()
    {
        var command = new Command("licenses", "Print the licence of ModCsa, and those of the works that are bundled with it.");
        command.SetAction(_ =>
        {
            using var output = Terminal.OpenOutput();
            output.WriteLine(Embedded("LICENSE"));
            output.Write(Embedded("THIRD-PARTY-NOTICES") ?? NoNotices);
            return ExitCode.Success;
        });
        return command.WithExamples("licenses | less", "licenses > licenses.txt");
    }

    private static string? Embedded(string name)
    {
        using var stream = typeof(LicensesCommand).Assembly.GetManifestResourceStream(name);
        return stream is null ? null : new StreamReader(stream).ReadToEnd();
    }
}
