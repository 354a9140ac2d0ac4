using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace CoVaR.Gpu.Tests.Device;

/// <summary>Runs <c>covar</c> as a process, which finds the drivers with no help from the tests.</summary>
public class ToolOnStandInsTests
{
    private static readonly string[] BriefDemo = ["demo", "--chains", "4", "--warmup", "2", "--draws", "8"];

    [SkippableTheory]
    [InlineData("cuda")]
    [InlineData("opencl")]
    public void The_demo_gives_the_same_bytes_with_slow_copies_and_a_busy_collector(string backend)
    {
        var stressed = Installed();
        stressed["STANDIN_COPY_DELAY"] = "15000";
        stressed["DOTNET_STARTUP_HOOKS"] = typeof(StartupHook).Assembly.Location;
        using var calmFolder = new ScratchFolder();
        using var stressedFolder = new ScratchFolder();

        Covar(["demo", "--backend", backend], calmFolder, Installed()).Succeeded();
        Covar(["demo", "--backend", backend], stressedFolder, stressed).Succeeded();

        var files = Fingerprints(calmFolder["covar-demo"]);
        Assert.Contains("measures.csv", files.Keys);
        Assert.Equal(files, Fingerprints(stressedFolder["covar-demo"]));
    }

    /// <summary>The folder has the plain names only on a machine whose own libraries would otherwise win.</summary>
    [SkippableTheory]
    [InlineData("cuda")]
    [InlineData("opencl")]
    public void A_driver_with_only_its_versioned_name_is_found(string backend)
    {
        // With no memory to give, it fails before any kernel is compiled.
        var environment = Installed();
        environment["STANDIN_LARGEST"] = "0";
        using var folder = new ScratchFolder();
        var run = Covar([.. BriefDemo, "--backend", backend], folder, environment);
        Assert.Contains("its self-test could not run: out of memory", run.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void Under_WSL2_CUDA_is_found_in_its_own_folder_and_opens_any_number_of_cards()
    {
        var environment = new Dictionary<string, string>
        {
            ["LD_PRELOAD"] = Path.Combine(StandIns.Folder, "wsl-shim.so"),
            ["LD_LIBRARY_PATH"] = File.Exists(Path.Combine(StandIns.Folder, "libcuda.so")) ? StandIns.Folder : "",
            ["STANDIN_DEVICES"] = "2",
        };
        using var folder = new ScratchFolder();
        Covar([.. BriefDemo, "--backend", "cuda"], folder, environment).Succeeded();
        var record = JsonNode.Parse(File.ReadAllText(folder["covar-demo/run.json"]))!;
        Assert.Equal("2 × mock CUDA (CPU)", (string?)record["device"]);
    }

    [SkippableFact]
    public void A_driver_that_does_not_start_is_not_taken_for_a_missing_one()
    {
        var environment = Installed();
        environment["STANDIN_START_ERROR"] = "803";
        using var folder = new ScratchFolder();
        Assert.Contains(
            "its driver did not start: system has unsupported display driver / cuda driver combination",
            Covar([.. BriefDemo, "--backend", "cuda"], folder, environment).Error,
            StringComparison.Ordinal
        );
    }

    private static Dictionary<string, string> Installed() => new() { ["LD_LIBRARY_PATH"] = StandIns.Folder };

    private static ChildProcess Covar(string[] arguments, ScratchFolder folder, Dictionary<string, string> environment)
    {
        var tool = Path.Combine(AppContext.BaseDirectory, "covar.dll");
        return ChildProcess.Run(Needs.Program("dotnet"), [tool, .. arguments], folder.Root, environment);
    }

    /// <summary>A hash of each file, but for <c>run.json</c> its text without the timings.</summary>
    private static SortedDictionary<string, string> Fingerprints(string folder)
    {
        var files = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (var path in Directory.GetFiles(folder, "*", SearchOption.AllDirectories))
        {
            files[Path.GetRelativePath(folder, path)] = Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)));
        }

        var record = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "run.json")))!.AsObject();
        record.Remove("timings");
        files["run.json"] = record.ToJsonString();
        return files;
    }
}
