namespace CoVaR.Gpu.Host.Tests;

internal static class Refusals
{
    /// <summary>The tool exited with 2, printed no result, and gave one error that holds each of these texts.</summary>
    public static void Refused(this ChildProcess run, params string[] expected)
    {
        Assert.True(run.ExitCode == 2, $"Exit {run.ExitCode}\n{run.Output}\n{run.Error}");
        Assert.Empty(run.Output);
        var error = Assert.Single(run.Error.Split('\n'), line => line.StartsWith("error:", StringComparison.Ordinal));
        Assert.All(expected, text => Assert.True(error.Contains(text, StringComparison.Ordinal), $"'{text}' is not in: {error}"));
    }
}
