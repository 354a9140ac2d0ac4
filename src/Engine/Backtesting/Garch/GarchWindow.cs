using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Backtesting.Garch;

/// <summary>The benchmark's models of one institution in one window. Each is fitted once, whatever the levels and equations.</summary>
internal sealed class GarchWindow(Series institution, Window window)
{
    private readonly Dictionary<Series, Margin> margins = [];
    private readonly Dictionary<Series, (StudentDcc Model, double[] Correlations)> pairs = [];

    /// <summary>The forecasts of the fit's equation at some rows after the window.</summary>
    public double[] Forecasts(Fit fit, int[] rows)
    {
        var own = MarginOf(institution);
        int[] dates = Array.ConvertAll(rows, row => row - window.From);
        if (fit.Equation == Equation.Var)
        {
            // Filtered historical simulation: the sample quantile of the standardised returns.
            var quantile = SampleQuantile.Of(own.Standardised.Take(window.To - window.From).Where(double.IsFinite), fit.Tau);
            return Array.ConvertAll(dates, date => own.Restore(date, quantile));
        }

        var system = MarginOf(fit.System!);
        var (model, correlations) = PairWith(fit.System!);
        if (fit.Equation == Equation.CovarExceedance)
        {
            var law = new BivariateStudent(model.Freedom, fit.Tau, fit.Tau);
            return Array.ConvertAll(dates, date => system.Restore(date, model.Scale * law.Quantile(correlations[date])));
        }

        // Given z, the other is ρz plus √((1 − ρ²)(ν − 2 + z²)/(ν + 1)) times a t with ν + 1 degrees of freedom.
        var conditional = new Student(model.Freedom + 1).Quantile(fit.Tau);
        double Given(double z, double rho) => (rho * z) + (conditional * Math.Sqrt((1 - (rho * rho)) * (model.Freedom - 2 + (z * z)) / (model.Freedom + 1)));
        return Array.ConvertAll(dates, date => system.Restore(date, Given(own.Standardised[date], correlations[date])));
    }

    private Margin MarginOf(Series returns)
    {
        if (!margins.TryGetValue(returns, out var margin))
        {
            var model = GjrGarch.Fit(Array.FindAll(returns.Data[window.From..window.To], double.IsFinite));
            var values = returns.Data[window.From..Math.Min(window.Through, returns.Data.Length)];
            var volatilities = model.Volatilities(values);
            margins[returns] = margin = new Margin(model.Mean, volatilities, [.. values.Zip(volatilities, (value, sd) => (value - model.Mean) / sd)]);
        }

        return margin;
    }

    private (StudentDcc Model, double[] Correlations) PairWith(Series system)
    {
        if (!pairs.TryGetValue(system, out var pair))
        {
            var first = MarginOf(institution).Standardised;
            var second = MarginOf(system).Standardised;
            int[] both = [.. Enumerable.Range(0, window.To - window.From).Where(date => double.IsFinite(first[date] + second[date]))];
            var model = StudentDcc.Fit(Columns.Gather(first, both), Columns.Gather(second, both));
            pairs[system] = pair = (model, model.Correlations(first, second));
        }

        return pair;
    }

    /// <summary>One return's mean, and from the window's first row its sds and standardised values.</summary>
    private sealed record Margin(double Mean, double[] Volatilities, double[] Standardised)
    {
        public double Restore(int date, double standardised) => Mean + (Volatilities[date] * standardised);
    }
}
