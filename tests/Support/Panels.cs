using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.TestSupport;

/// <summary>Data to fit.</summary>
public static class Panels
{
    /// <summary>The paper's 19 firms and SP500, with six state and three firm variables. It needs <c>../shared</c>.</summary>
    public static Panel Us19()
    {
        var returns = PlainCsv.Read(Needs.Shared("data/us19/returns_weekly.csv"));
        var firm = PlainCsv.Read(Needs.Shared("data/us19/firm_weekly.csv")).GroupBy(row => row["institution"]);
        return new Panel(
            returns.Select(row => row.Date),
            Columns(returns, 1),
            Us19State(),
            firm.ToDictionary(rows => rows.Key, rows => Columns([.. rows], 2))
        );
    }

    /// <summary>The 440 complete firms and SP500, with us19's state variables. It needs <c>../shared</c>.</summary>
    public static Panel Sp500()
    {
        var returns = PlainCsv.Read(Needs.Shared("data/sp500/returns_weekly_2004_2012.csv"));
        return new Panel(returns.Select(row => row.Date), Columns(returns, 1), Us19State());
    }

    /// <summary>
    /// Weekly returns of firms F0, F1, … and a system SYS, with state variables X0, X1, …. Firm j is X0 + (2 + j)·normal, and
    /// SYS is 0.5·X0 + 0.4·F0 + normal.
    /// </summary>
    public static Panel Simulated(int dates = 200, int firms = 2, int regressors = 2, int seed = 1)
    {
        var random = new Random(seed);
        double[] Normals(Func<int, double> mean, double sd) => [.. Enumerable.Range(0, dates).Select(t => Normal.Sample(random, mean(t), sd))];
        var state = Enumerable.Range(0, regressors).Select(index => new Series($"X{index}", Normals(_ => index, 1))).ToList();
        double First(int t) => regressors == 0 ? 0 : state[0].Values[t];
        var returns = Enumerable.Range(0, firms).Select(index => new Series($"F{index}", Normals(First, 2 + index))).ToList();
        return new Panel(Weeks(dates), [.. returns, new Series("SYS", Normals(t => (0.5 * First(t)) + (0.4 * returns[0].Values[t]), 1))], state);
    }

    public static IEnumerable<DateOnly> Weeks(int count) => Enumerable.Range(0, count).Select(week => new DateOnly(2010, 1, 1).AddDays(7 * week));

    /// <summary>A copy in which each value of each series is change(name, row, value).</summary>
    public static Panel Changed(this Panel panel, Func<string, int, double, double> change)
    {
        IReadOnlyList<Series> Apply(IEnumerable<Series> all) =>
            [.. all.Select(series => new Series(series.Name, series.Values.Select((value, row) => change(series.Name, row, value))))];
        return new Panel(panel.Dates, Apply(panel.Returns), Apply(panel.State), panel.Firm.ToDictionary(firm => firm.Key, firm => Apply(firm.Value)));
    }

    private static IReadOnlyList<Series> Us19State() => Columns(PlainCsv.Read(Needs.Shared("data/us19/state_weekly.csv")), 1);

    private static IReadOnlyList<Series> Columns(PlainCsv[] rows, int skipped) =>
        [.. rows[0].Header.Skip(skipped).Select(name => new Series(name, rows.Select(row => row.Number(name))))];
}
