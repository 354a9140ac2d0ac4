using System.Globalization;
using System.Text.RegularExpressions;
using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Host.Tests.Docs;

/// <summary>Packs what has been built, and uses the packages from outside the checkout, as a user would.</summary>
public sealed class PackageTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_installed_tool_gives_the_results_of_the_built_one()
    {
        Pack("Host");
        Dotnet("tool", "install", "CoVaR.Gpu.Tool", "--tool-path", folder["tool"], "--source", folder["feed"]);
        var covar = folder[OperatingSystem.IsWindows() ? "tool/covar.exe" : "tool/covar"];

        ChildProcess.Run(covar, ["demo"], folder.Root).Succeeded();
        Tool.Run("demo", "--out", folder["built"], "--no-report").Succeeded();

        Assert.Equal(File.ReadAllText(folder["built/measures.csv"]), File.ReadAllText(folder["covar-demo/measures.csv"]));
        Assert.True(File.Exists(folder["covar-demo/report.html"]));
    }

    [Fact]
    public void The_manuals_example_compiles_against_the_packed_library_and_finds_the_truth()
    {
        Pack("Engine");

        var printed = RunExample(1, "CoVaR.Gpu");

        // The bank is uniform on ±5, so its 5% quantile lies 4.5 below its median, and β is 0.4.
        var numbers = Regex.Matches(printed, @"-\d+\.\d+").Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture)).ToList();
        Assert.Equal(3, numbers.Count);
        Assert.InRange(0.4 * ContinuousUniform.InvCDF(-5, 5, 0.05), numbers[1], numbers[2]);
    }

    [Fact]
    public void The_manuals_study_compiles_against_the_packed_workflows_and_gives_the_tools_ranking()
    {
        Pack("Engine");
        Pack("Workflows");
        Tool.Run("demo", "--out", folder["covar-demo"], "--model", "static", "--no-report").Succeeded();

        var printed = RunExample(2, "CoVaR.Gpu.Workflows");

        Assert.Equal(File.ReadAllText(folder["covar-demo/ranking.csv"]), File.ReadAllText(folder["results/ranking.csv"]));
        Assert.All(PlainCsv.Read(folder["covar-demo/ranking.csv"]), row => Assert.Contains($"{row["rank"]} {row["institution"]} ", printed));
        Assert.True(File.Exists(folder["results/report.html"]));

        // It uses the engine's internals, so no other version of the engine will do.
        var manifest = Directory.GetFiles(folder["packages/covar.gpu.workflows"], "*.nuspec", SearchOption.AllDirectories).Single();
        Assert.Matches(@"id=""CoVaR\.Gpu"" version=""\[[^,]+\]""", File.ReadAllText(manifest));
    }

    /// <summary>Runs one of the manual's C# examples, counted from 1, as a project that has only this package.</summary>
    private string RunExample(int number, string package)
    {
        var page = File.ReadAllText(Path.Combine(Needs.Checkout, "docs", "library.md"));
        folder.Write("Program.cs", page.Split("```csharp\n")[number].Split("```")[0]);

        // The package unpacks into this folder, so no later run can find a stale copy. Its dependencies come from the usual cache.
        var cache = Dotnet("nuget", "locals", "global-packages", "--list").Split(": ", 2)[1].Trim();
        folder.Write(
            "example.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <InvariantGlobalization>true</InvariantGlobalization>
                <RestorePackagesPath>packages</RestorePackagesPath>
                <RestoreSources>feed</RestoreSources>
                <RestoreFallbackFolders>{cache}</RestoreFallbackFolders>
              </PropertyGroup>
              <ItemGroup><PackageReference Include="{package}" Version="*" /></ItemGroup>
            </Project>
            """
        );

        return Dotnet("run", "--disable-build-servers");
    }

    private void Pack(string project) =>
        Dotnet(
            "pack",
            Path.Combine(Needs.Checkout, "src", project),
            "--no-build",
            "--disable-build-servers",
            "-c",
            new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name,
            "-o",
            folder["feed"]
        );

    private string Dotnet(params string[] arguments) => ChildProcess.Run("dotnet", arguments, folder.Root).Succeeded().Output;
}
