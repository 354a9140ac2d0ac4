namespace CoVaR.Gpu.TestSupport;

/// <summary>Compares results with <c>../shared/reference</c>, which independent samplers made.</summary>
public static class ReferencePosterior
{
    /// <summary>Monte Carlo standard errors allowed: over some hundreds of comparisons, a false alarm in under one seed in 300.</summary>
    private const double Allowed = 4.6;

    public static FitSettings Static { get; } =
        new()
        {
            Systems = ["SP500"],
            Institutions = ["C", "JPM", "XOM"],
            Taus = [0.025, 0.05],
            Prior = Prior.Paper,
        };

    /// <summary>The settings behind the reference's rows for a horizon, "104" or "estimate".</summary>
    public static FitSettings Dynamic(string horizon) =>
        Static with
        {
            Institutions = ["JPM"],
            Models = [QuantileModel.Dynamic],
            Taus = [horizon == "104" ? 0.05 : 0.1],
            Horizon = horizon == "104" ? Horizon.Of(104) : Horizon.Estimate,
        };

    /// <summary>Checks every parameter of the result, and its measures at the reference's dates. Give a horizon for the dynamic model.</summary>
    public static void AssertMatches(FitResult result, string? horizon = null)
    {
        PlainCsv[] Rows(string what) =>
            [
                .. PlainCsv
                    .Read(Needs.Shared($"reference/{(horizon is null ? "static" : "dynamic")}_{what}.csv"))
                    .Where(row => horizon is null || row["horizon"] == horizon),
            ];
        var (parameters, measures) = (Rows("parameters"), Rows("measures"));
        Assert.NotEmpty(result.Institutions);
        foreach (var institution in result.Institutions)
        {
            bool IsFor(PlainCsv row, double tau) => row["institution"] == institution.Institution && row.Number("tau") == tau;
            foreach (var fit in institution.Fits)
            {
                Assert.True(fit.Status == FitStatus.Ok, fit.Message);
                var expected = parameters
                    .Where(row => IsFor(row, fit.Tau) && row["equation"].Equals(fit.Equation.ToString(), StringComparison.OrdinalIgnoreCase))
                    .ToList();
                Assert.Equal(expected.Select(row => row["parameter"]), fit.Parameters.Select(parameter => parameter.Name));
                foreach (var (row, parameter) in expected.Zip(fit.Parameters))
                {
                    Compare(
                        row,
                        parameter.Estimate,
                        Math.Min(parameter.EssBulk!.Value, parameter.EssTail!.Value),
                        $"{fit.Equation} {parameter.Name}"
                    );
                }
            }

            // Paths are kept for a bounded number of draws, at least 2000 here.
            var ess = Math.Min(
                institution.Fits.SelectMany(fit => fit.Parameters).Min(parameter => parameter.EssBulk!.Value),
                horizon is null ? double.MaxValue : 1500
            );
            foreach (var series in institution.Series)
            {
                Assert.Contains(measures, row => IsFor(row, series.Tau));
                foreach (var row in measures.Where(row => IsFor(row, series.Tau)))
                {
                    var at = series.Measures.Single(measure => measure.Date == row.Date);
                    Compare(
                        row,
                        row["measure"] switch
                        {
                            "var" => at.Var,
                            "covar" => at.Covar,
                            "delta_covar" => at.DeltaCovar,
                            _ => at.Beta!.Value,
                        },
                        ess,
                        $"{row["measure"]} {row["date"]}"
                    );
                }
            }
        }
    }

    private static void Compare(PlainCsv row, Estimate estimate, double ess, string what)
    {
        var sd = row.Number("sd");
        var error = Math.Sqrt((sd * sd / ess) + Math.Pow(row.Number("mcse"), 2));
        void Within(string column, double value, double tolerance) =>
            Assert.True(
                Math.Abs(value - row.Number(column)) <= tolerance,
                $"{row["institution"]} {row["tau"]} {what}: {column} is {value}, not {row[column]} ± {tolerance}"
            );

        // Relative to the mean's error, the sd's is about 1 (4 for the heavy-tailed s²), and an HPD end's, which converges as n^(−1/3), 1.5·n^(1/6).
        var isVariance = what.Contains("s2_", StringComparison.Ordinal);
        Within("mean", estimate.Mean, Allowed * error);
        Within("sd", estimate.Sd, Allowed * error * (isVariance ? 4 : 1));
        Within("hpd_lower", estimate.Hpd.Lower, Allowed * error * 1.5 * Math.Pow(ess, 1.0 / 6));
        Within("hpd_upper", estimate.Hpd.Upper, Allowed * error * 1.5 * Math.Pow(ess, 1.0 / 6) * (isVariance ? 2 : 1));
        if (row.Header.Contains("map"))
        {
            Within("map", estimate.Map, 0.01 * sd);
        }
    }
}
