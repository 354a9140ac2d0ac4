using CoVaR.Gpu.Data;
using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Formulas;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Measures;

/// <summary>What measures are made of, for one institution, system, model and τ at some rows of the panel.</summary>
/// <param name="settings">The run's settings.</param>
/// <param name="rows">The rows.</param>
/// <param name="outcomes">The fits, each with a posterior.</param>
internal sealed class Terms(FitSettings settings, int[] rows, IReadOnlyDictionary<Equation, FitOutcome> outcomes)
{
    public FitSettings Settings => settings;

    public int[] Rows => rows;

    /// <summary>The date of each row, one of which may be the period after the panel's last.</summary>
    public DateOnly[] Dates => field ??= DatesOf(Panel.Dates);

    public Panel Panel => Covar.Design!.Fit.Panel;

    /// <summary>The institution's market value at the end of the period before, or NaN.</summary>
    public double[] Size => Before(Panel.Sizes);

    /// <summary>Its book liabilities at the end of the period before, or NaN.</summary>
    public double[] Liabilities => Before(Panel.Liabilities);

    /// <summary>The institution's τ quantile.</summary>
    public Quantity Var => field ??= Quantile(Equation.Var);

    /// <summary>The institution's median. At τ = 0.5 that is its VaR, so that ΔCoVaR is exactly 0.</summary>
    public Quantity Median => field ??= outcomes[Equation.Var].Summary.Tau == 0.5 ? Var : Quantile(Equation.Median);

    /// <summary>The system's quantile, given the institution's return.</summary>
    public SystemResponse System => field ??= Covar.Design!.Response(Covar.Posterior!, rows);

    /// <summary>The two returns beyond their quantiles, under a model that describes that.</summary>
    public IJointTails Tails => field ??= Covar.Design!.Tails(Covar.Posterior!, rows);

    /// <summary>How steeply the system's quantile falls between the institution's median and its VaR.</summary>
    public Quantity Beta => field ??= System.Slope(Median, Var);

    private FitOutcome Covar => outcomes[Equation.Covar];

    /// <summary>
    /// One equation's quantile as a measure in its own right, with what the model leaves unknown of it. As a condition on the
    /// system, <see cref="Var"/> goes without that: distress is the same event whatever the institution's true volatility.
    /// </summary>
    public Quantity Reported(Equation equation) => outcomes[equation].Design!.WithUnseenErrors(equation == Equation.Var ? Var : Quantile(equation));

    private DateOnly[] DatesOf(IReadOnlyList<DateOnly> dates)
    {
        var count = dates.Count;
        return Array.ConvertAll(rows, row => row < count ? dates[row] : Frequency.Next(dates));
    }

    private double[] Before(IReadOnlyDictionary<string, Series> byInstitution) =>
        byInstitution.TryGetValue(Covar.Summary.Institution!, out var series)
            ? new Variable(series, Lag: 1).At(rows)
            : Columns.Filled(rows.Length, double.NaN);

    private Fitted Quantile(Equation equation) => outcomes[equation].QuantileAt(rows);
}
