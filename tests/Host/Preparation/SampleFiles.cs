using System.Globalization;
using CoVaR.Gpu.Workflows.Preparation;

namespace CoVaR.Gpu.Host.Tests.Preparation;

/// <summary>Input files in a scratch folder, with '¶' for a line end.</summary>
internal sealed class SampleFiles : IDisposable
{
    private int count;

    public ScratchFolder Folder { get; } = new();

    public static DateOnly Day(string iso) => DateOnly.ParseExact(iso, "O", CultureInfo.InvariantCulture);

    public static void AssertSame(Panel expected, Panel actual, double tolerance)
    {
        static IEnumerable<(string, Series)> Columns(Panel panel) =>
            panel
                .Returns.Concat(panel.State)
                .Select(series => (series.Name, series))
                .Concat(
                    panel
                        .Firm.OrderBy(firm => firm.Key, StringComparer.Ordinal)
                        .SelectMany(firm => firm.Value.Select(series => ($"{firm.Key}/{series.Name}", series)))
                );

        Assert.Equal(expected.Dates, actual.Dates);
        Assert.Equal(Columns(expected).Select(column => column.Item1), Columns(actual).Select(column => column.Item1));
        foreach (var ((_, wanted), (_, found)) in Columns(expected).Zip(Columns(actual)))
        {
            AssertClose(wanted.Values, found.Values, tolerance);
        }
    }

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance = 1e-9) =>
        Assert.Equal(expected, actual, (wanted, found) => wanted.Equals(found) || Math.Abs(wanted - found) <= tolerance);

    public string Write(string text) => Folder.Write($"file{++count}.csv", text.Replace('¶', '\n'));

    /// <summary>
    /// A file with a row every <paramref name="step"/> days, whose cells after the date are <paramref name="cells"/> of the row's index.
    /// </summary>
    public string Write(string heading, string first, int step, int rows, Func<int, FormattableString> cells) =>
        Write(
            $"date,{heading}¶"
                + string.Concat(Enumerable.Range(0, rows).Select(t => $"{Day(first).AddDays(step * t):O},{FormattableString.Invariant(cells(t))}¶"))
        );

    /// <summary>Weekly returns of X and of the system for 2021, Friday 1 January to Friday 31 December.</summary>
    public InputSettings Year() => new() { Returns = [Write("X,SYSTEM", "2021-01-01", 7, 53, t => $"{Math.Sin(t)},{Math.Cos(t)}")] };

    public void Dispose() => Folder.Dispose();
}
