using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Planning;

/// <summary>A fit's <see cref="Regression"/>, and the way back from its unknowns to quantities in the data's own units.</summary>
internal sealed class FitDesign
{
    private const double DefaultHorizonYears = 5;

    private readonly Scale response,
        loading;
    private readonly Scale[] scales;

    /// <summary>The column of the first state or firm variable, and that of β or of its trend's start.</summary>
    private readonly int firstRegressor,
        betaColumn;

    private FitDesign(Fit fit, LaggedRegressors regressors, int[] rows)
    {
        (Fit, Regressors, Rows) = (fit, regressors, rows);
        var prior = fit.Settings.Prior;
        var trends =
            fit.Model == QuantileModel.Static ? 0
            : fit.Loading is null ? 1
            : 2;
        Scale ScaleOf(Func<int, double> value) => prior.IsScaled ? Scale.Of([.. rows.Select(value)]) : Scale.None;
        response = ScaleOf(row => fit.Response.Data[row]);
        loading = fit.Loading is null ? Scale.None : ScaleOf(row => fit.Loading.Data[row]);
        scales = [.. Enumerable.Range(0, regressors.Count).Select(regressor => ScaleOf(row => regressors[regressor, row]))];
        firstRegressor = Math.Max(1, 2 * trends);
        betaColumn = trends == 0 ? firstRegressor + regressors.Count : 2;

        var count = firstRegressor + regressors.Count + (trends == 0 && fit.Loading is not null ? 1 : 0);
        var dates = trends == 0 ? rows.Length : fit.Window.Through - fit.Window.From;
        double[][] columns = [.. Enumerable.Range(0, count).Select(_ => new double[dates])];
        var responses = new double[dates];
        Array.Fill(responses, double.NaN);
        for (var index = 0; index < rows.Length; index++)
        {
            var (row, date) = (rows[index], trends == 0 ? index : rows[index] - fit.Window.From);
            var values = Row(count, trends, row, fit.Loading is null ? 0 : loading.Apply(fit.Loading.Data[row]));
            responses[date] = response.Apply(fit.Response.Data[row]);
            for (var column = 0; column < count; column++)
            {
                columns[column][date] = values[column];
            }
        }

        (double Mean, double Variance) PriorOf(int column) =>
            column < 2 * trends ? (0, prior.InitialStateVariance)
            : column == betaColumn && fit.Loading is not null
                ? (prior.BetaMean ?? prior.CoefficientMean, prior.BetaVariance ?? prior.CoefficientVariance)
            : (prior.CoefficientMean, prior.CoefficientVariance);
        var priors = Enumerable.Range(0, count).Select(PriorOf).ToArray();
        Regression = new Regression
        {
            Tau = fit.Tau,
            Response = responses,
            Columns = columns,
            PriorMean = [.. priors.Select(normal => normal.Mean)],
            PriorPrecision = [.. priors.Select(normal => 1 / normal.Variance)],
            SigmaPrior = new InverseGammaPrior(prior.SigmaShape, prior.SigmaScale),
            Trends = trends,
            StateVariances = trends == 0 ? [] : HorizonVariances()[..trends],
            StatePrior = fit.EstimatesVariances ? new InverseGammaPrior(prior.StateShape, prior.StateScale) : null,
        };
        Parameters = [.. ListParameters()];
    }

    public Fit Fit { get; }

    public LaggedRegressors Regressors { get; }

    /// <summary>The panel's rows that are observed.</summary>
    public int[] Rows { get; }

    public Regression Regression { get; }

    /// <summary>The parameters that results list, as forms over a whole draw: the coefficients, σ, then each s².</summary>
    public IReadOnlyList<(string Name, LinearForm Form)> Parameters { get; }

    /// <summary>The design on the dates that have every value, or why the data cannot support the fit; and the number of those dates.</summary>
    public static (FitDesign? Design, string? Obstacle, int Observations) Of(Fit fit)
    {
        var regressors = new LaggedRegressors(fit.Regressors, fit.Settings.Lag);
        var rows = regressors.Observed(fit.Window.From, fit.Window.To, fit.Response, fit.Loading);
        var obstacle = DataChecks.Obstacle(fit, regressors, rows);
        return (obstacle is null ? new FitDesign(fit, regressors, rows) : null, obstacle, rows.Length);
    }

    /// <summary>The quantile at a row with every regressor, when the institution's return there is <paramref name="conditioning"/>.</summary>
    public LinearForm Quantile(int row, double conditioning = 0)
    {
        var standardised = Fit.Loading is null ? 0 : loading.Apply(conditioning);
        var weights = Vectors.Combine([Row(Regression.Coefficients, Regression.Trends, row, standardised)], [response.Unit]);
        return new LinearForm(
            response.Origin,
            weights,
            row - Fit.Window.From,
            Regression.Trends > 0 ? response.Unit : 0,
            Regression.Trends == 2 ? response.Unit * standardised : 0
        );
    }

    /// <summary>β at a row.</summary>
    public LinearForm Beta(int row)
    {
        var (unit, date) = (response.Unit / loading.Unit, row - Fit.Window.From);
        var weights = new double[Regression.Coefficients];
        weights[betaColumn] = unit;
        if (Regression.Trends == 0)
        {
            return new LinearForm(0, weights);
        }

        weights[betaColumn + 1] = unit * date;
        return new LinearForm(0, weights, date, 0, unit);
    }

    /// <summary>The draws of each of <see cref="Parameters"/>.</summary>
    public IReadOnlyList<double[]> ParameterDraws(DrawStore draws) =>
        [
            .. Parameters.Select(parameter =>
            {
                var values = new double[draws[0].Length];
                Array.Fill(values, parameter.Form.Offset);
                for (var index = 0; index < parameter.Form.Weights.Length; index++)
                {
                    if (parameter.Form.Weights[index] != 0)
                    {
                        Vectors.AddScaled(values, parameter.Form.Weights[index], draws[index]);
                    }
                }

                return values;
            }),
        ];

    private double[] Row(int count, int trends, int row, double standardisedLoading)
    {
        var values = new double[count];
        var date = row - Fit.Window.From;
        values[0] = 1;
        for (var regressor = 0; regressor < scales.Length; regressor++)
        {
            values[firstRegressor + regressor] = scales[regressor].Apply(Regressors[regressor, row]);
        }

        if (trends > 0)
        {
            values[1] = date;
        }

        if (Fit.Loading is not null)
        {
            values[betaColumn] = standardisedLoading;
        }

        if (trends == 2)
        {
            values[betaColumn + 1] = standardisedLoading * date;
        }

        return values;
    }

    /// <summary>s²_level = 3·var(y)/H³ and s²_β = s²_level/var(loading), from the observed rows alone.</summary>
    private double[] HorizonVariances()
    {
        double Variance(Series? series) =>
            series is null || Fit.Settings.Prior.IsScaled ? 1 : Vectors.Moments([.. Rows.Select(row => series.Data[row])]).Variance;
        var horizon = Fit.Settings.Horizon?.Periods
            ?? (DefaultHorizonYears * Frequency.PeriodsPerYear([.. Fit.Panel.Dates.Take(Fit.Window.From..Fit.Window.To)]));
        var level = 3 * Variance(Fit.Response) / Math.Pow(horizon, 3);
        return [level, level / Variance(Fit.Loading)];
    }

    private IEnumerable<(string, LinearForm)> ListParameters()
    {
        LinearForm Only(int index, double weight)
        {
            var weights = new double[Regression.Parameters];
            weights[index] = weight;
            return new LinearForm(0, weights);
        }

        (string Name, int Column, Scale Scale)[] slopes =
        [
            .. scales.Select((scale, regressor) => (Regressors.Name(regressor), firstRegressor + regressor, scale)),
            .. Regression.Trends == 0 && Fit.Loading is not null ? [("beta", betaColumn, loading)] : Array.Empty<(string, int, Scale)>(),
        ];
        if (Regression.Trends == 0)
        {
            var intercept = Only(0, response.Unit) with { Offset = response.Origin };
            Array.ForEach(slopes, slope => intercept.Weights[slope.Column] = -response.Unit * slope.Scale.Origin / slope.Scale.Unit);
            yield return ("intercept", intercept);
        }

        foreach (var (name, column, scale) in slopes)
        {
            yield return (name, Only(column, response.Unit / scale.Unit));
        }

        yield return ("sigma", Only(Regression.Coefficients, response.Unit));
        for (var trend = 0; Regression.StatePrior is not null && trend < Regression.Trends; trend++)
        {
            var unit = trend == 0 ? response.Unit : response.Unit / loading.Unit;
            yield return (trend == 0 ? "s2_level" : "s2_beta", Only(Regression.Coefficients + 1 + trend, unit * unit));
        }
    }
}
