namespace CoVaR.Gpu.Bench;

/// <summary>Prints each figure beside its target, and remembers whether any was missed.</summary>
internal sealed class Targets
{
    public int ExitCode { get; private set; }

    public void AtLeast(string what, double value, double target) => Judge(what, value, value >= target, $"at least {target}");

    public void AtMost(string what, double value, double target) => Judge(what, value, value <= target, $"at most {target}");

    public void Within(string what, double ratio, double factor) =>
        Judge(what, ratio, ratio <= factor && ratio >= 1 / factor, $"within a factor of {factor}");

    private void Judge(string what, double value, bool met, string target)
    {
        Console.WriteLine($"{(met ? "met   " : "MISSED")}  {what}: {value:0.##} (target: {target})");
        ExitCode = met ? ExitCode : 1;
    }
}
