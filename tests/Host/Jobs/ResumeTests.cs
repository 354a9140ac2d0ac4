using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Host.Commands;
using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Running;
using CoVaR.Gpu.Sampling;
using CoVaR.Gpu.Workflows;
using CoVaR.Gpu.Workflows.Jobs;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Host.Tests.Jobs;

public sealed class ResumeTests : IDisposable
{
    private const int Firms = 12;

    private readonly Workspace work = new(Panels.Simulated(dates: 100, firms: Firms));

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("csv", "csv", 1)]
    [InlineData("parquet", "netcdf", 2)]
    public void Killed_at_random_moments_and_resumed_a_run_gives_the_plain_runs_bytes(string format, string draws, int seed)
    {
        string[] options = ["--tau", "0.05,0.1,0.2", "--lag", "1", "--compare-var", "--format", format, "--save-draws", draws];
        work.Fit("plain", options).Succeeded();
        var random = new Random(seed);

        // As the folder is begun, twice while it fills, and as the tables are joined.
        foreach (var parts in new[] { 0, random.Next(1, 4), random.Next(6, 9), Firms })
        {
            using var tool = new ToolProcess(work.Line("fit", "out", [.. options, "--threads", $"{random.Next(1, 4)}"]));
            tool.WaitUntil(() => File.Exists(work["out/run.json"]) && (Parts() >= parts || File.Exists(work[$"out/fits.{format}"])));
            Thread.Sleep(random.Next(20));
            tool.Kill();
            tool.End();

            // Whatever has its final name is already whole.
            Assert.All(work.Files("out").Intersect(work.Record("plain").Files), file =>
                Assert.Equal(File.ReadAllBytes(work[$"plain/{file}"]), File.ReadAllBytes(work[$"out/{file}"]))
            );
        }

        work.Fit("out", options).Succeeded();
        work.AssertSameResults("plain", "out");
    }

    [SkippableFact]
    public void A_running_folder_refuses_a_second_run_and_a_signal_leaves_it_resumable()
    {
        Needs.Program("sh");
        string[] options = ["--tau", "0.05:0.25:0.05", "--threads", "1"];
        using (var tool = new ToolProcess(work.Line("fit", "out", options)))
        {
            tool.WaitUntil(() => Parts() > 0);
            tool.Signal("STOP");
            work.Fit("out", options).Refused("Another covar is writing");
            work.Fit("out", "--overwrite").Refused("Another covar is writing");

            // SIGTERM takes Ctrl-C's path, and unlike SIGINT is not ignored when the tests run in the background.
            tool.Signal("TERM");
            tool.Signal("CONT");
            var stopped = tool.End();
            Assert.Equal(130, stopped.ExitCode);
            Assert.Contains("The same command, without --overwrite, resumes", stopped.Error);
        }

        Assert.False(work.Record("out").Finished);
        Assert.Contains($"Resuming: {Parts()} of 12", work.Fit("out", options).Succeeded().Error);
        work.Fit("plain", options).Succeeded();
        work.AssertSameResults("plain", "out");
    }

    [SkippableTheory]
    [InlineData("parts/0007.zip", "csv")]
    [InlineData("parts/0007.zip", "parquet")]
    [InlineData("draws/0007-F6/001-static-var-0.05.nc", "csv")]
    [InlineData("measures.csv", "csv")]
    [InlineData("measures.parquet", "parquet")]
    public void A_full_disk_is_named_and_the_same_command_resumes(string file, string format)
    {
        string[] options = ["--format", format, "--save-draws", "netcdf", "--threads", "1"];
        FillDiskAt(file);

        var stopped = work.Fit("out", options);

        Assert.Equal(130, stopped.ExitCode);
        Assert.Contains("No space left on device", stopped.Error);
        Assert.False(File.Exists(work[$"out/{file}"]));
        Assert.InRange(Parts(), 6, Firms);
        work.Fit("out", options).Succeeded();
        work.Fit("plain", options).Succeeded();
        work.AssertSameResults("plain", "out");
    }

    [Fact]
    public void A_lost_device_is_named_and_only_unfinished_work_is_redone()
    {
        var study = work.Study("threads = 1");
        work.Fit("plain").Succeeded();

        var (exitCode, error) = RunOn(study, new CountingBackend { FailsFor = () => Parts() >= 3 });
        var done = Parts();
        var second = new CountingBackend();

        Assert.Equal(130, exitCode);
        Assert.Contains("error: The device was lost.", error);
        Assert.InRange(done, 3, Firms - 1);
        Assert.Equal(0, RunOn(study, second).ExitCode);
        Assert.Equal(3 * (Firms - done), second.Fits.Count);
        work.AssertSameResults("plain", "out");

        var third = new CountingBackend();
        Assert.Contains("already holds these results", RunOn(study, third).Error);
        Assert.Empty(third.Fits);
    }

    [Fact]
    public void A_part_that_is_short_empty_or_damaged_is_redone()
    {
        RunOn(work.Study("threads = 1"), new CountingBackend { FailsFor = () => Parts() >= 3 });
        File.WriteAllBytes(work["out/parts/0001.zip"], File.ReadAllBytes(work["out/parts/0001.zip"])[..500]);
        File.WriteAllBytes(work["out/parts/0002.zip"], []);
        var third = File.ReadAllBytes(work["out/parts/0003.zip"]);
        third[third.Length / 2] ^= 1;
        File.WriteAllBytes(work["out/parts/0003.zip"], third);

        Assert.Throws<InputException>(() => ResultFolder.Open(work["out"]));
        work.Fit("out").Succeeded();

        work.Fit("plain").Succeeded();
        work.AssertSameResults("plain", "out");
    }

    private int Parts()
    {
        try
        {
            return Directory.GetFiles(work["out/parts"], "*.zip").Length;
        }
        catch (DirectoryNotFoundException)
        {
            return 0;
        }
    }

    /// <summary>Sends the writing of one file to the device that is always full.</summary>
    private void FillDiskAt(string file)
    {
        Needs.That(File.Exists("/dev/full"), "/dev/full");
        Directory.CreateDirectory(Path.GetDirectoryName(work[$"out/{file}"])!);
        File.CreateSymbolicLink(work[$"out/{file}.{Environment.ProcessId}.unfinished"], "/dev/full");
    }

    private static (int ExitCode, string Error) RunOn(string study, IBackend backend)
    {
        using var error = new StringWriter();
        var screen = new Screen(TextWriter.Null, error);
        using var runner = new Runner(backend, new BackendChoice { Backend = Backend.Cpu }, threads: 1);
        var job = Study.FromFile(study).Job;
        var exitCode = Conclusion.Reach(job.Settings.Folder, screen, (notify, cancellation) =>
            new StudyResults(Execution.Run(job, runner, new Observer(notify, null, cancellation)))
        );
        return (exitCode, error.ToString());
    }

    /// <summary>The CPU back end, which notes the fits that it is given and can fail as a GPU would.</summary>
    private sealed class CountingBackend : IBackend
    {
        private readonly CpuBackend cpu = new();

        public Func<bool> FailsFor { get; init; } = () => false;

        public HashSet<ChainSet> Fits { get; } = [];

        public int Devices => 0;

        public ISummariser Summariser => cpu.Summariser;

        public int BatchFits(int chains) => 1;

        public int DefaultChains(int ess) => cpu.DefaultChains(ess);

        public void Advance(IReadOnlyList<ChainSet> batch, Workers workers)
        {
            Fits.UnionWith(FailsFor() ? throw new DeviceException("The device was lost.") : batch);
            cpu.Advance(batch, workers);
        }

        public void Dispose() => cpu.Dispose();
    }
}
