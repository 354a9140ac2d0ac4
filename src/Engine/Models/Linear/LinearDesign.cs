using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Posteriors;

namespace CoVaR.Gpu.Models.Linear;

/// <summary>
/// What the paper's two models share: a quantile that is linear in the lagged regressors and the loading, each standardised on
/// the observed rows under the scaled prior.
/// </summary>
internal abstract class LinearDesign : FitDesign
{
    private readonly LaggedRegressors regressors;

    protected LinearDesign(Fit fit, int[] rows)
        : this(fit, rows, Array.ConvertAll(ColumnsOf(fit, rows), column => ScaleOf(fit, column.Values))) { }

    /// <summary>Takes the scales of the regressors and then of any loading.</summary>
    protected LinearDesign(Fit fit, int[] rows, Scale[] scales)
        : base(fit, rows)
    {
        regressors = fit.Lagged();
        ResponseScale = ScaleOf(fit, Columns.Gather(fit.Response.Data, rows));
        LoadingScale = fit.Loading is null ? Scale.None : scales[^1];
        RegressorScales = scales[..fit.Regressors.Count];
    }

    protected Scale ResponseScale { get; }

    protected Scale LoadingScale { get; }

    protected Scale[] RegressorScales { get; }

    /// <summary>Why these rows cannot support the fit, or null. <paramref name="starts"/> counts the coefficients of each trend.</summary>
    public static Notice? Obstacle(Fit fit, int[] rows, int starts, Func<IReadOnlyList<NamedColumn>, IReadOnlyList<NamedColumn>> withTrends)
    {
        if (ResponseObstacle(fit, rows, starts) is { } obstacle)
        {
            return obstacle;
        }

        var columns = ColumnsOf(fit, rows);
        return DataChecks.Unusable(columns) ?? DataChecks.Collinear(withTrends(columns), rows.Length);
    }

    /// <summary>The part of <see cref="Obstacle"/> that does not look at the regressors' values.</summary>
    public static Notice? ResponseObstacle(Fit fit, int[] rows, int starts) =>
        DataChecks.TooShort(fit, rows.Length, fit.Regressors.Count + (starts * (fit.Loading is null ? 1 : 2)))
        ?? DataChecks.Unusable([new NamedColumn(fit.Response.Name, Columns.Gather(fit.Response.Data, rows))]);

    /// <summary>The regressors and then any loading, in their own units.</summary>
    public static NamedColumn[] ColumnsOf(Fit fit, int[] rows) =>
        Array.ConvertAll(VariablesOf(fit, withLoading: true), variable => new NamedColumn(variable.Name, variable.At(rows)));

    public static Scale ScaleOf(Fit fit, double[] values) => fit.Settings.Prior.IsScaled ? Scale.Of(values) : Scale.None;

    public override bool Covers(int row) => regressors.IsComplete(row);

    public override LinearForms FormsAt(int[] at) => FormsAt(at, LoadingAt(at));

    public override IEnumerable<Variable> UnboundedVariables(bool withLoading) => VariablesOf(Fit, withLoading);

    public override IEnumerable<Notice> Remarks(PosteriorDraws draws) =>
        Advice.ThinTail(Fit.Tau, Rows.Length, Fit.Regressors.Count + (Fit.Loading is null ? 1 : 2));

    /// <summary>The quantile in the data's units, given the standardised loading at each row.</summary>
    protected abstract LinearForms FormsAt(int[] at, double[]? loading);

    /// <summary>The quantile when the institution's return is 0.</summary>
    protected LinearForms FormsAtZero(int[] at) => FormsAt(at, Columns.Filled(at.Length, LoadingScale.Apply(0)));

    /// <summary>The forms whose terms are these columns of the regression, turned into the response's units.</summary>
    protected LinearForms InDataUnits(double[][] columns) =>
        new(Columns.Filled(columns[0].Length, ResponseScale.Origin), Array.ConvertAll(columns, column => Columns.Times(column, ResponseScale.Unit)));

    protected double[] ResponseAt(int[] at) => ResponseScale.Apply(Columns.Gather(Fit.Response.Data, at));

    protected double[]? LoadingAt(int[] at) => Fit.Loading is null ? null : LoadingScale.Apply(Columns.Gather(Fit.Loading.Data, at));

    protected IEnumerable<double[]> RegressorsAt(int[] at) => regressors.Variables.Zip(RegressorScales, (variable, scale) => scale.Apply(variable.At(at)));

    /// <summary>Each regressor's slope in the data's units, when the first is in column <paramref name="firstColumn"/>.</summary>
    protected IEnumerable<Parameter> Slopes(int firstColumn) =>
        RegressorScales.Select((scale, index) => Rescaled(Fit.Regressors[index].Name, firstColumn + index, ResponseScale.Unit / scale.Unit));

    protected Parameter Sigma() => Rescaled("sigma", Regression.Coefficients, ResponseScale.Unit);

    private static Variable[] VariablesOf(Fit fit, bool withLoading) =>
        withLoading && fit.Loading is { } loading ? [.. fit.Lagged().Variables, new Variable(loading)] : fit.Lagged().Variables;
}
