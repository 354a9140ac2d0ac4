using CoVaR.Gpu.Workflows;
using static System.FormattableString;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>The rows of the backtest table that share an equation, τ and forecaster.</summary>
internal sealed record BacktestPool(string Equation, double Tau, string Model, List<TableRow> Rows)
{
    /// <summary>The level of every test.</summary>
    public const double Level = 0.05;

    public static List<BacktestPool> Of(StudyResults results) =>
        [
            .. results
                .Rows("backtest")
                .Where(row => row.Value("forecasts") > 0)
                .GroupBy(row => (Equation: row.Text("equation"), Tau: row.Value("tau"), Model: row.Text("model")))
                .Select(rows => new BacktestPool(rows.Key.Equation, rows.Key.Tau, rows.Key.Model, [.. rows])),
        ];

    /// <summary>"3/20", or nothing without outcomes.</summary>
    public static string Share(IEnumerable<bool> outcomes) =>
        outcomes.Any() ? $"{outcomes.Count(outcome => outcome)}/{outcomes.Count()}" : "";

    public double Total(string count) => Rows.Sum(row => row.Number(count) ?? 0);

    /// <summary>The mean of a column over the rows that have it, weighted by another. NaN if none has.</summary>
    public double Mean(string column, string count)
    {
        var known = Rows.FindAll(row => row.Number(column) is not null);
        return known.Sum(row => row.Value(count) * row.Value(column)) / known.Sum(row => row.Value(count));
    }

    public string Rate(string column, string count) =>
        Mean(column, count) is var rate and not double.NaN ? Invariant($"{100 * rate:0.0}%") : "";

    /// <summary>The series that a test rejects, out of those tested.</summary>
    public string Rejected(string pValue) =>
        Share(Rows.Select(row => row.Number(pValue)).OfType<double>().Select(value => value < Level));
}
