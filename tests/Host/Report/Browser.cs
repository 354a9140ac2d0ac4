using PuppeteerSharp;

namespace CoVaR.Gpu.Host.Tests.Report;

/// <summary>One headless Chromium for a class of tests, started when first needed.</summary>
public sealed class Browser : IAsyncLifetime
{
    private IBrowser? chromium;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (chromium is not null)
        {
            await chromium.DisposeAsync();
        }
    }

    internal async Task<OpenReport> Open(string folder, int width = 1200)
    {
        // Chromium refuses to start as root with its sandbox, which anyone else keeps.
        string[] quiet =
        [
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ];
        chromium ??= await Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Needs.Program("chromium"),
                Headless = true,
                Timeout = OpenReport.PatienceMilliseconds,
                Args = Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows() ? [.. quiet, "--no-sandbox"] : quiet,
            }
        );
        return await OpenReport.In(await chromium.NewPageAsync(), Path.Combine(folder, "report.html"), width);
    }
}
