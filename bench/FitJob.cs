using CoVaR.Gpu.Workflows;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Bench;

/// <summary>One run of <c>covar fit</c>, by its options. A switch has no value.</summary>
internal sealed record FitJob(IReadOnlyDictionary<string, string[]> Options)
{
    public const string Heading =
        "| Run | Fits | Converged | Seconds | Processor seconds | Peak MB | Folder MB |\n|---|---|---|---|---|---|---|";

    private const string Index = "SP500";

    /// <summary>One in <paramref name="every"/> of the 440 firms, with six state variables, at the default level.</summary>
    public static FitJob Sp500(MarketData data, int every = 1)
    {
        var returns = data["sp500/returns_weekly_2004_2012.csv"];
        var firms = File.ReadLines(returns).First().Split(',').Skip(1).Where(name => name != Index).Where((_, index) => index % every == 0);
        return new FitJob(new Dictionary<string, string[]>())
            .With("returns", returns)
            .With("state", data.Us19.State[0])
            .With("system", Index)
            .With("institutions", string.Join(',', firms))
            .With("backend", "cpu");
    }

    /// <summary>The same at ten levels.</summary>
    public static FitJob Sweep(MarketData data, int every = 1) => Sp500(data, every).With("tau", "0.01:0.10:0.01");

    public int Firms => Options["institutions"][0].Split(',').Length;

    public FitJob With(string option, params string[] values) => new(new Dictionary<string, string[]>(Options) { [option] = values });

    /// <summary>Runs a covar.dll into a folder that is then deleted, and prints a row of the table.</summary>
    public TimedFit Run(string name, string tool, Action<string>? inspect = null)
    {
        var folder = Directory.CreateTempSubdirectory("covar-bench-");
        try
        {
            var arguments = With("out", folder.FullName).Options.SelectMany(option => option.Value.Prepend($"--{option.Key}"));
            var run = TimedProcess.Run("dotnet", [tool, "fit", .. arguments]);
            var format = Options.ContainsKey("format") ? TableFormat.Parquet : TableFormat.Csv;
            var path = Directory.GetFiles(folder.FullName, "fits.*").Single();
            var statuses = TableReader.Rows(() => File.OpenRead(path), format, path).Select(row => row.Text("status")).ToList();
            var converged = statuses.Count(status => status == "ok");
            var bytes = folder.EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length);
            Console.WriteLine(
                $"| {name} | {statuses.Count} | {converged} | {run.Seconds:0.0} | {run.ProcessorSeconds:0.0} | {run.PeakBytes / 1e6:0} | {bytes / 1e6:0} |"
            );
            inspect?.Invoke(folder.FullName);
            return new TimedFit(this, name, run, (double)converged / statuses.Count, bytes);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>What <c>--dry-run</c> says.</summary>
    public StudyEstimate Estimate() => Load(Path.Combine(Path.GetTempPath(), Path.GetRandomFileName())).Estimate();

    public Study Load(string folder) => Study.FromOptions("fit", With("out", folder).Options);
}

/// <summary>A job that has been run, with the share of its fits that converged and the size of its folder.</summary>
internal sealed record TimedFit(FitJob Job, string Name, TimedProcess Run, double Converged, long FolderBytes)
{
    public double Over(TimedFit other) => Run.ProcessorSeconds / other.Run.ProcessorSeconds;

    public void JudgeEstimate(Targets targets)
    {
        var estimate = Job.Estimate();
        targets.Within($"{Name}: --dry-run's time over the true one", estimate.Seconds / Run.Seconds, 2);
        targets.Within($"{Name}: --dry-run's memory over the true one", estimate.MemoryBytes / Run.PeakBytes, 2);
        targets.Within($"{Name}: --dry-run's disk over the true one", estimate.DiskBytes / FolderBytes, 2);
    }
}
