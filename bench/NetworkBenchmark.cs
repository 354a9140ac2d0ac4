namespace CoVaR.Gpu.Bench;

/// <summary>Every firm's link to every other, at one level and the last date, with the report.</summary>
internal static class NetworkBenchmark
{
    /// <summary>The first release is timed on the links from one firm in this many to all the others.</summary>
    private const int ReleaseEvery = 20;

    /// <remarks>The report is copied to <paramref name="report"/>, to be looked at.</remarks>
    public static int Run(MarketData data, string release, string report)
    {
        var firms = FitJob.Sp500(data);
        var whole = firms.With("system", firms.Options["institutions"]).With("dates", "last");
        var part = whole.With("institutions", FitJob.Sp500(data, ReleaseEvery).Options["institutions"]);
        double Milliseconds(TimedFit run) => 1000 * run.Run.ProcessorSeconds / (run.Job.Firms * (whole.Firms - 1));

        Console.WriteLine(FitJob.Heading);
        var released = part.Run($"{part.Firms} senders, first release", release);
        var same = part.Run($"{part.Firms} senders", TimedProcess.Tool);
        var all = whole.Run($"{whole.Firms} senders", TimedProcess.Tool, inspect: folder => File.Copy(Path.Combine(folder, "report.html"), report, overwrite: true));
        Console.WriteLine($"\nProcessor milliseconds a link: {Milliseconds(released):0.00}, {Milliseconds(same):0.00} and {Milliseconds(all):0.00}.\n");

        var targets = new Targets();
        targets.AtLeast("per cent of fits converged", 100 * all.Converged, 99);
        targets.AtLeast("processor time a link, the first release over the whole network", Milliseconds(released) / Milliseconds(all), 4);
        targets.AtMost("peak memory in MB", all.Run.PeakBytes / 1e6, 1000);
        all.JudgeEstimate(targets);
        return targets.ExitCode;
    }
}
