using System.Collections.Concurrent;
using PuppeteerSharp;

namespace CoVaR.Gpu.Host.Tests.Report;

/// <summary>A report in a browser, used as a reader uses it. Closing it fails the test if the page logged anything or asked for anything.</summary>
internal sealed class OpenReport(IPage page) : IAsyncDisposable
{
    public const int PatienceMilliseconds = 180_000;

    private readonly ConcurrentQueue<string> incidents = new();

    public IPage Page => page;

    public static async Task<OpenReport> In(IPage page, string path, int width)
    {
        var (report, address) = (new OpenReport(page), new Uri(path).AbsoluteUri);
        page.DefaultTimeout = PatienceMilliseconds;
        page.DefaultNavigationTimeout = PatienceMilliseconds;
        page.Console += (_, logged) => report.incidents.Enqueue($"console: {logged.Message.Text}");
        page.PageError += (_, error) => report.incidents.Enqueue($"error: {error.Message}");
        page.Request += (_, sent) =>
        {
            if (sent.Request.Url != address && !sent.Request.Url.StartsWith("data:", StringComparison.Ordinal))
            {
                report.incidents.Enqueue($"request: {sent.Request.Url}");
            }
        };
        await page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 900 });
        await page.GoToAsync(address);
        await report.Drawn();
        return report;
    }

    /// <summary>Picks the option with this label from a list, and waits for the page.</summary>
    public async Task Choose(string list, string label)
    {
        await page.EvaluateFunctionAsync(
            """
            (list, label) => {
              const select = document.getElementById(`choose-${list}`);
              [...select.options].find(option => option.textContent === label).selected = true;
              select.dispatchEvent(new Event('change'));
            }
            """,
            list,
            label
        );
        await Drawn();
    }

    public Task<string[]> Texts(string selector) =>
        page.EvaluateFunctionAsync<string[]>("selector => [...document.querySelectorAll(selector)].map(node => node.textContent)", selector);

    public async Task<string> Text(string selector) => string.Join('\n', await Texts(selector));

    /// <summary>One array of the chart's trace of this name, as plotly.js holds it; of its first trace if there is no name.</summary>
    public Task<T[]> Plotted<T>(string chart, string? trace, string array) =>
        page.EvaluateFunctionAsync<T[]>(
            "(chart, name, path) => path.split('.').reduce((part, step) => part[step], document.querySelector(`#${chart} .plot`).data.find(trace => !name || trace.name === name))",
            chart,
            trace ?? "",
            array
        );

    /// <summary>The text of whatever is cut off or lies beyond the window's width.</summary>
    public Task<string[]> Clipped() =>
        page.EvaluateExpressionAsync<string[]>(
            """
            [...document.querySelectorAll('html, .scroller, td, th, #controls')]
              .filter(node => node.scrollWidth > node.clientWidth + 1).map(node => node.textContent.slice(0, 80))
            """
        );

    /// <summary>How far down the page the first chart starts, in pixels.</summary>
    public Task<double> FirstChartTop() =>
        page.EvaluateExpressionAsync<double>("document.querySelector('.plot').getBoundingClientRect().top + scrollY");

    /// <summary>The labels of a chart's points that overlap an earlier one.</summary>
    public Task<string[]> Collisions(string chart) =>
        page.EvaluateFunctionAsync<string[]>(
            """
            chart => {
              const labels = [...document.querySelectorAll(`#${chart} .textpoint text`)];
              const boxes = labels.map(label => label.getBoundingClientRect());
              const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
              return labels.filter((_, place) => boxes.slice(0, place).some(box => meet(box, boxes[place])))
                .map(label => label.textContent);
            }
            """,
            chart
        );

    /// <summary>The ends of a chart's <c>xaxis</c> or <c>yaxis</c>, as drawn.</summary>
    public Task<double[]> Range(string chart, string axis) =>
        page.EvaluateFunctionAsync<double[]>(
            "(chart, axis) => document.querySelector(`#${chart} .plot`).layout[axis].range",
            chart,
            axis
        );

    /// <summary>Types a date into a monitor's field, and waits for the page.</summary>
    public async Task Pick(string date)
    {
        await page.EvaluateFunctionAsync(
            "value => Object.assign(document.getElementById('choose-date'), { value })"
                + ".dispatchEvent(new Event('change'))",
            date
        );
        await Drawn();
    }

    /// <summary>Points at the first marker of a chart, and returns the label that appears.</summary>
    public async Task<string> Hover(string chart)
    {
        await page.HoverAsync($"#{chart} .scatterlayer .point");
        await page.WaitForSelectorAsync($"#{chart} .hovertext");
        return await Text($"#{chart} .hovertext");
    }

    /// <summary>Presses the chart's button, and returns the file that the browser saves in an empty folder.</summary>
    public async Task<string> Save(string chart, string folder)
    {
        var (session, saved) = (await page.CreateCDPSessionAsync(), new TaskCompletionSource());
        session.MessageReceived += (_, message) =>
            _ =
                message.MessageID == "Browser.downloadProgress"
                && message.MessageData.GetProperty("state").GetString() == "completed"
                && saved.TrySetResult();
        await session.SendAsync(
            "Browser.setDownloadBehavior",
            new
            {
                behavior = "allow",
                downloadPath = Directory.CreateDirectory(folder).FullName,
                eventsEnabled = true,
            }
        );
        await page.EvaluateFunctionAsync("chart => document.querySelector(`#${chart} button`).click()", chart);
        await saved.Task.WaitAsync(TimeSpan.FromMilliseconds(PatienceMilliseconds));
        return Assert.Single(Directory.GetFiles(folder));
    }

    public async ValueTask DisposeAsync()
    {
        await page.DisposeAsync();
        Assert.True(incidents.IsEmpty, string.Join('\n', incidents));
    }

    private Task<IElementHandle> Drawn() => page.WaitForSelectorAsync("body[aria-busy=false]");
}
