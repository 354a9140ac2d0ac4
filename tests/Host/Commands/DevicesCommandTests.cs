namespace CoVaR.Gpu.Host.Tests.Commands;

public class DevicesCommandTests
{
    [Fact]
    public void Every_back_end_is_listed_with_a_verdict()
    {
        var lines = Tool.Run("devices").Succeeded().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal(["cpu", "cuda", "opencl", "emulator", "reference"], lines.Select(line => line.Split(' ')[0]).Distinct());
        Assert.Contains("passed its self-test", Assert.Single(lines, line => line.Contains("ILGPU's CPU accelerator", StringComparison.Ordinal)));
    }
}
