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
        : base(fit, rows)
    {
        regressors = fit.Lagged();
        Scale ScaleOf(Variable variable) => fit.Settings.Prior.IsScaled ? Scale.Of(variable.At(rows)) : Scale.None;
        ResponseScale = ScaleOf(new Variable(fit.Response));
        LoadingScale = fit.Loading is null ? Scale.None : ScaleOf(new Variable(fit.Loading));
        RegressorScales = Array.ConvertAll(regressors.Variables, ScaleOf);
    }

    protected Scale ResponseScale { get; }

    protected Scale LoadingScale { get; }

    protected Scale[] RegressorScales { get; }

    /// <summary>Why these rows cannot support the fit, or null. <paramref name="starts"/> counts the coefficients of each trend.</summary>
    public static Notice? Obstacle(Fit fit, int[] rows, int starts, Func<IReadOnlyList<NamedColumn>, IReadOnlyList<NamedColumn>> withTrends)
    {
        var coefficients = fit.Regressors.Count + (starts * (fit.Loading is null ? 1 : 2));
        if (DataChecks.TooShort(fit, rows.Length, coefficients) is { } tooShort)
        {
            return tooShort;
        }

        NamedColumn Named(Variable variable) => new(variable.Name, variable.At(rows));
        NamedColumn[] columns = [.. VariablesOf(fit, withLoading: true).Select(Named)];
        return DataChecks.Unusable([Named(new Variable(fit.Response)), .. columns]) ?? DataChecks.Collinear(withTrends(columns), rows.Length);
    }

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
