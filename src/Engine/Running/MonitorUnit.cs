using CoVaR.Gpu.Data;
using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Risk;

namespace CoVaR.Gpu.Running;

/// <summary>What one window of a monitor found for one system, model and τ.</summary>
/// <param name="System">The system.</param>
/// <param name="Model">The model.</param>
/// <param name="Tau">The institution's level.</param>
/// <param name="Vintage">The last date that its fits saw.</param>
/// <param name="First">The first date that it measures, whether or not that is among those computed.</param>
/// <param name="Fits">How each of them ended. They list no parameters.</param>
/// <param name="Series">
/// The measures at the window's dates, the last of which may be the period after the panel's last. Null if a fit has no posterior.
/// </param>
internal sealed record MonitoredWindow(
    string System,
    Model Model,
    double Tau,
    DateOnly Vintage,
    DateOnly First,
    IReadOnlyList<FitSummary> Fits,
    RiskSeries? Series
);

/// <summary>
/// One institution's measures at every date from a start, each from the data before it. A date's figures depend neither on later
/// data nor on which other dates are computed with it, so a monitor can be brought up to date. The result lists the windows by
/// model, system and τ, oldest first.
/// </summary>
internal sealed class MonitorUnit : IUnit<IReadOnlyList<MonitoredWindow>>
{
    private readonly Subject subject;

    /// <summary>The rows at which the institution is measured, once there is a window for them.</summary>
    private readonly int[] measured;

    /// <summary>Each window that has something to measure, with those rows.</summary>
    private readonly (Window Window, int[] Rows)[] windows;

    private MonitorUnit(Subject subject, BacktestSettings settings, int start, int firstRow)
    {
        this.subject = subject;

        // The institution is measured wherever it has a return, and in the coming period if it has the last one.
        var observed = subject.Observed();
        var count = Scenario.Panel.Dates.Count;
        measured = observed is [.., var last] && last == count - 1 ? [.. observed, count] : observed;
        int[] RowsOf(Window window) => measured[Windows.PlaceOf(measured, Math.Max(firstRow, window.To))..Windows.PlaceOf(measured, window.Through)];
        windows =
        [
            .. Windows
                .Moving(measured, settings, start)
                .Where(window => window.Through > firstRow)
                .Select(window => (Window: window, Rows: RowsOf(window)))
                .Where(window => window.Rows.Length > 0),
        ];
    }

    public Scenario Scenario => subject.Scenario;

    public string Institution => subject.Institution.Name;

    /// <summary>Made afresh at each reading, since all of a long monitor's would take much memory.</summary>
    public IReadOnlyCollection<Fit> Fits => [.. Plans().SelectMany(planned => planned.Plan.Fits).Distinct()];

    public double Seconds => Fits.Sum(Cost.Seconds) + (Measures * Cost.SecondsPerMeasure(Scenario.Settings));

    public long Bytes => Math.Min(Cost.SliceBytes, Fits.Sum(Cost.Bytes));

    /// <summary>At most how many measures it yields: one for each series, date and measure.</summary>
    public long Measures => Plans().Sum(planned => (long)planned.Rows.Length * planned.Plan.Measures.Count);

    /// <summary>Four weeks' worth of periods, in which the coefficients hardly move.</summary>
    public static int DefaultRefit(Panel panel) => (int)Math.Max(1, Math.Round(PeriodsPerYear(panel) / 12.6));

    /// <summary>The first date that is measured.</summary>
    public static DateOnly FirstDate(Scenario scenario, BacktestSettings settings) =>
        scenario.Panel.Dates[StartOf(scenario, settings)];

    /// <summary>One unit for each institution, in the panel's order.</summary>
    /// <param name="scenario">What to measure.</param>
    /// <param name="settings">The windows. By default the first is a rolling one's length, or else two years and at least 36 periods.</param>
    /// <param name="from">The first date to compute, when earlier ones are known already.</param>
    /// <exception cref="InputException">The settings are unusable, or would let a measure see its own date.</exception>
    public static IReadOnlyList<MonitorUnit> Plan(Scenario scenario, BacktestSettings settings, DateOnly? from = null)
    {
        var subjects = Subject.AllOf(scenario).ToList();
        var start = StartOf(scenario, settings);
        var firstRow = scenario.Panel.Dates.Count(date => date < from);
        return subjects.ConvertAll(subject => new MonitorUnit(subject, settings, start, firstRow));
    }

    public Undertaking<IReadOnlyList<MonitoredWindow>> Begin()
    {
        var plans = Plans().ToList();
        var results = new MonitoredWindow[plans.Count];
        Step StepOf((SeriesPlan Plan, int[] Rows) planned, int index) =>
            new(planned.Plan.Needed, outcomeOf =>
            {
                var (plan, rows) = planned;
                var covar = plan[Equation.Covar];
                var series = SeriesBuilder.Ahead(plan, rows, outcomeOf);
                FitSummary[] fits = [.. plan.Needed.Select(fit => outcomeOf(fit).Summary)];
                var first = DateOf(measured[Windows.PlaceOf(measured, covar.Window.To)]);
                var tau = plan[Equation.Var].Tau;
                return new Ending(series.Jobs, () => results[index] = new(covar.System!.Name, covar.Model, tau, covar.Vintage!.Value, first, fits, series.Result()));
            });

        IReadOnlyList<MonitoredWindow> Ordered() =>
            [
                .. results
                    .GroupBy(window => (window.Model, window.System, window.Vintage))
                    .SelectMany(byTau => Reviewed([.. byTau]))
                    .GroupBy(window => (window.Model, window.System, window.Tau))
                    .SelectMany(series => series),
            ];
        return new([.. plans.Select(StepOf)], _ => Ordered());
    }

    /// <summary>The default must stay where it is as the data grow.</summary>
    private static int StartOf(Scenario scenario, BacktestSettings settings) =>
        Windows.Start(scenario, settings, expandingStart: (int)Math.Max(36, 2 * PeriodsPerYear(scenario.Panel)));

    private static double PeriodsPerYear(Panel panel) => panel.Dates.Count < 2 ? 1 : Frequency.PeriodsPerYear(panel.Dates);

    private DateOnly DateOf(int row)
    {
        var dates = Scenario.Panel.Dates;
        return row < dates.Count ? dates[row] : Frequency.Next(dates);
    }

    private IEnumerable<(SeriesPlan Plan, int[] Rows)> Plans() =>
        from model in Scenario.Models
        from window in windows
        from plan in subject.SeriesIn(model, window.Window, fit => Windows.InSequence(fit, Depth.Measures), comparesVar: false)
        select (plan, window.Rows);

    private IEnumerable<MonitoredWindow> Reviewed(MonitoredWindow[] byTau)
    {
        RiskSeries[] series = [.. byTau.Select(window => window.Series).OfType<RiskSeries>()];
        var reviewed = (series.Length == 0 ? [] : QuantileCrossing.Review(series, Scenario.Settings.Rearrange)).ToDictionary(own => own.Tau);
        return byTau.Select(window => window with { Series = reviewed.GetValueOrDefault(window.Tau) });
    }
}
