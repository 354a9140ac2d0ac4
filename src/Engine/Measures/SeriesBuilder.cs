using System.Numerics;
using System.Runtime.CompilerServices;
using CoVaR.Gpu.Calibration;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Planning;
using CoVaR.Gpu.Sampling;
using CoVaR.Gpu.Summaries;

namespace CoVaR.Gpu.Measures;

/// <summary>
/// Pairs independent draws of three fits to give, at each date, VaR = x'θ_var, CoVaR = x'θ_covar + β·VaR and
/// ΔCoVaR = β·(VaR − x'θ_median), with the trends added in the dynamic model.
/// </summary>
internal sealed class SeriesBuilder
{
    /// <summary>Dates in one thread's task. It is fixed, so sums over dates do not depend on the threads.</summary>
    private const int DatesPerTask = 128;

    private readonly Posterior var,
        median,
        covar;
    private readonly DrawSample varDraws,
        medianDraws,
        covarDraws;
    private readonly double betaFreedom;
    private readonly int size;
    private readonly bool isDynamic,
        isCalibrated;

    private SeriesBuilder(Posterior var, Posterior median, Posterior covar)
    {
        // At τ = 0.5 VaR is the median, and ΔCoVaR exactly 0.
        median = var.Design.Fit.Tau == 0.5 ? var : median;
        (this.var, this.median, this.covar, size) = (var, median, covar, var.SampleSize);
        (varDraws, medianDraws, covarDraws) = (var.Sample(size), median.Sample(size), covar.Sample(size));
        isDynamic = var.Design.Fit.Model == QuantileModel.Dynamic;
        isCalibrated = var.Sandwich is not null && median.Sandwich is not null && covar.Sandwich is not null;
        betaFreedom = covar.Sandwich?.FreedomOf(covar.Design.Beta(covar.Design.Rows[0])) ?? 0;
    }

    /// <summary>The series, or null if one of its three fits has no posterior.</summary>
    public static RiskSeries? Build(SeriesPlan plan, Func<Fit, FitOutcome> outcomeOf, Workers workers)
    {
        FitOutcome[] outcomes = [outcomeOf(plan.Var), outcomeOf(plan.Median), outcomeOf(plan.Covar)];
        return outcomes is [{ Posterior: { } var }, { Posterior: { } median }, { Posterior: { } covar }]
            ? new SeriesBuilder(var, median, covar).Build(plan, plan.SystemVar is null ? null : outcomeOf(plan.SystemVar).Posterior, workers) with
            {
                Converged = Array.TrueForAll(outcomes, outcome => outcome.Summary.Status == FitStatus.Ok),
            }
            : null;
    }

    private RiskSeries Build(SeriesPlan plan, Posterior? systemVar, Workers workers)
    {
        var (fit, dates) = (plan.Covar, plan.Covar.Panel.Dates);
        int[] rows = [.. Enumerable.Range(fit.Window.From, fit.Window.To - fit.Window.From).Where(var.Design.Regressors.IsComplete)];
        var forms = Array.ConvertAll(rows, FormsAt);
        var modes = Array.ConvertAll(forms, ModesOf);
        var parts = workers.Map([.. Enumerable.Range(0, rows.Length).Chunk(DatesPerTask)], indices =>
        {
            var part = new Part(this);
            part.Add(forms.AsSpan(indices[0], indices.Length), index =>
                !plan.Settings.LastDateOnly || indices[index] == rows.Length - 1 ? dates[rows[indices[index]]] : null
            );
            return part;
        });

        var summariser = new DrawSummariser();
        Estimate Averaged(Func<Part, double[]> sums, Func<Modes, double> mode) =>
            summariser.Summarise(Vectors.Combine([.. parts.Select(sums)], [.. parts.Select(_ => 1.0 / rows.Length)]), modes.Average(mode));
        var average = new RiskMeasures
        {
            Var = Averaged(part => part.VarSums, mode => mode.Var),
            DeltaCovar = Averaged(part => part.DeltaSums, mode => mode.DeltaCovar),
            Beta = Averaged(part => part.BetaSums, mode => mode.Beta),
        };
        average = isCalibrated ? Calibrated(average, MeasureErrors.Sum([.. parts.Select(part => part.ErrorSums!)], 1.0 / rows.Length)) : average;

        double[]? systemModes = systemVar is null ? null : Array.ConvertAll(rows, row => systemVar.ModeOf(systemVar.Design.Quantile(row)));
        return new RiskSeries
        {
            System = fit.System!.Name,
            Institution = fit.Institution!.Name,
            Model = fit.Model,
            Tau = fit.Tau,
            Measures = [.. parts.SelectMany(part => part.Measures)],
            AverageVar = average.Var,
            AverageDeltaCovar = average.DeltaCovar,
            AverageBeta = average.Beta!.Value,
            Forecast = fit.Window.Through > fit.Window.To ? MeasuresAt(fit.Window.To, Frequency.Next(dates)) : null,
            CovarOnSystemVar = systemModes is null ? null : SystemVarRegression.Of(systemModes, Array.ConvertAll(modes, mode => mode.Covar)),
            DeltaCovarOnSystemVar = systemModes is null
                ? null
                : SystemVarRegression.Of(systemModes, Array.ConvertAll(modes, mode => mode.DeltaCovar)),
        };
    }

    private RiskMeasures MeasuresAt(int row, DateOnly date)
    {
        var part = new Part(this);
        part.Add([FormsAt(row)], _ => date);
        return part.Measures[0];
    }

    private DateForms FormsAt(int row) =>
        new(var.Design.Quantile(row), median.Design.Quantile(row), covar.Design.Quantile(row), covar.Design.Beta(row));

    private Modes ModesOf(DateForms forms)
    {
        var (quantile, beta) = (var.ModeOf(forms.Var), covar.ModeOf(forms.Beta));
        return new Modes(quantile, covar.ModeOf(forms.Base) + (beta * quantile), beta * (quantile - median.ModeOf(forms.Median)), beta);
    }

    private MeasureErrors ErrorsOf(DateForms forms) =>
        MeasureErrors.Of(
            var.Sandwich!.Error(forms.Var),
            median.Sandwich!.Error(forms.Median),
            covar.Sandwich!.Error(forms.Base),
            covar.Sandwich.Error(forms.Beta),
            var.MeanOf(forms.Var),
            median.MeanOf(forms.Median),
            covar.MeanOf(forms.Beta)
        );

    private RiskMeasures Calibrated(RiskMeasures measures, MeasureErrors errors) =>
        errors.Apply(measures, var.Sandwich!, median.Sandwich!, covar.Sandwich!, betaFreedom);

    /// <summary>
    /// What the measures at one date are made of: the institution's two quantiles, the system's at an institution's return of 0, and β.
    /// </summary>
    private readonly record struct DateForms(LinearForm Var, LinearForm Median, LinearForm Base, LinearForm Beta);

    private readonly record struct Modes(double Var, double Covar, double DeltaCovar, double Beta);

    /// <summary>The measures at some of the dates, and each draw's sums over them.</summary>
    private sealed class Part(SeriesBuilder series)
    {
        public double[] VarSums { get; } = new double[series.size];

        public double[] DeltaSums { get; } = new double[series.size];

        public double[] BetaSums { get; } = new double[series.size];

        public MeasureErrors? ErrorSums { get; private set; }

        public List<RiskMeasures> Measures { get; } = [];

        /// <summary>Adds dates to the sums, and summarises those to which <paramref name="dateOf"/> gives a date.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(ReadOnlySpan<DateForms> forms, Func<int, DateOnly?> dateOf)
        {
            var (size, summarisers) = (series.size, new DrawSummariser[] { new(), new(), new(), new() });
            double[][] vars = series.varDraws.NewTile(),
                medians = series.medianDraws.NewTile(),
                covars = series.varDraws.NewTile(),
                betas = series.varDraws.NewTile();
            var delta = new double[size];
            var errors = series.isCalibrated ? Array.ConvertAll(forms.ToArray(), series.ErrorsOf) : [];
            ErrorSums = errors.Length == 0 ? null : MeasureErrors.Sum(errors, 1);
            for (var first = 0; first < forms.Length; first += DrawSample.Tile)
            {
                var tile = forms.Slice(first, Math.Min(DrawSample.Tile, forms.Length - first)).ToArray();
                series.varDraws.Evaluate(Array.ConvertAll(tile, date => date.Var), vars);
                series.medianDraws.Evaluate(Array.ConvertAll(tile, date => date.Median), medians);
                series.covarDraws.Evaluate(Array.ConvertAll(tile, date => date.Base), covars);
                if (series.isDynamic || first == 0)
                {
                    series.covarDraws.Evaluate(Array.ConvertAll(tile, date => date.Beta), betas);
                }

                for (var index = 0; index < tile.Length; index++)
                {
                    Combine(vars[index], medians[index], betas[index], covars[index], delta);
                    if (dateOf(first + index) is { } date)
                    {
                        var modes = series.ModesOf(tile[index]);
                        var measures = new RiskMeasures
                        {
                            Date = date,
                            Var = summarisers[0].Summarise(vars[index].AsSpan(0, size), modes.Var),
                            Covar = summarisers[1].Summarise(covars[index].AsSpan(0, size), modes.Covar),
                            DeltaCovar = summarisers[2].Summarise(delta, modes.DeltaCovar),
                            Beta = series.isDynamic ? summarisers[3].Summarise(betas[index].AsSpan(0, size), modes.Beta) : null,
                        };
                        Measures.Add(series.isCalibrated ? series.Calibrated(measures, errors[first + index]) : measures);
                    }
                }
            }
        }

        /// <summary>Turns <paramref name="covar"/> from x'θ into CoVaR, writes ΔCoVaR, and adds to the sums, in one pass.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Combine(double[] quantile, double[] median, double[] beta, double[] covar, double[] delta)
        {
            var draw = 0;
            for (; draw + Vector<double>.Count <= delta.Length; draw += Vector<double>.Count)
            {
                Vector<double> q = new(quantile, draw),
                    b = new(beta, draw),
                    d = b * (q - new Vector<double>(median, draw));
                (new Vector<double>(covar, draw) + (b * q)).CopyTo(covar, draw);
                d.CopyTo(delta, draw);
                (new Vector<double>(VarSums, draw) + q).CopyTo(VarSums, draw);
                (new Vector<double>(DeltaSums, draw) + d).CopyTo(DeltaSums, draw);
                (new Vector<double>(BetaSums, draw) + b).CopyTo(BetaSums, draw);
            }

            for (; draw < delta.Length; draw++)
            {
                covar[draw] += beta[draw] * quantile[draw];
                DeltaSums[draw] += delta[draw] = beta[draw] * (quantile[draw] - median[draw]);
                VarSums[draw] += quantile[draw];
                BetaSums[draw] += beta[draw];
            }
        }
    }
}
