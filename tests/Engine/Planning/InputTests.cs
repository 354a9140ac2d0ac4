using CoVaR.Gpu.Data;


namespace CoVaR.Gpu.Tests.Planning;

public class InputTests
{
    private static readonly FitSettings Quick = new()
    {
        Systems = ["SYS"],
        Ess = 100,
        Taus = [0.1],
    };

    public static TheoryData<string, Func<FitSettings, FitSettings>> BadSettings =>
        new()
        {
            { "Did you mean 'SYS'?", settings => settings with { Systems = ["SSY"] } },
            { "'SYS' is the system", settings => settings with { Institutions = ["sys"] } },
            { "For 5%, give 0.05", settings => settings with { Taus = [5] } },
            { "strictly between 0 and 1", settings => settings with { Taus = [double.NaN] } },
            { "lag must be at least 0", settings => settings with { Lag = -1 } },
            { "leaves none", settings => settings with { Lag = 200 } },
            { "superchains needs", settings => settings with { Chains = 10, Superchains = 4 } },
            { "at most 20,000,000 draws", settings => settings with { Chains = 1000, Draws = 1_000_000 } },
            { "prior variance", settings => settings with { Prior = Prior.Paper with { CoefficientVariance = 0 } } },
            { "scale of sigma", settings => settings with { Prior = Prior.Paper with { SigmaScale = double.NaN } } },
        };

    [Theory]
    [MemberData(nameof(BadSettings), DisableDiscoveryEnumeration = true)]
    public void Unusable_settings_are_refused_with_the_cause(string cause, Func<FitSettings, FitSettings> change) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => Estimator.Fit(Panels.Simulated(), change(Quick))).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void An_inconsistent_panel_is_refused_with_the_cause()
    {
        static void Refused(string cause, Func<object> build) =>
            Assert.Contains(cause, Assert.Throws<InputException>(build).Message, StringComparison.Ordinal);
        var (dates, series) = (Panels.Weeks(2).ToList(), new Series("A", [1, 2]));
        Refused("date 2, 2010-01-01, follows", () => new Panel([dates[1], dates[0]], [series]));
        Refused("has 1 values for 2 dates", () => new Panel(dates, [new Series("A", [1])]));
        Refused("'a' occurs twice", () => new Panel(dates, [series, new Series("a", [3, 4])]));
        Refused("name of a model parameter", () => new Panel(dates, [series], [new Series("beta", [3, 4])]));
        Refused("Value 2 of series 'A' is infinite", () => new Series("A", [1, double.PositiveInfinity]));
    }

    [Theory]
    [InlineData("constant", "'F1' is constant")]
    [InlineData("short", "too short: 5 dates")]
    [InlineData("absent", "too short: 0 dates")]
    [InlineData("huge", "'F1' has values too large")]
    public void A_firm_that_cannot_be_fitted_is_skipped_by_name_and_the_rest_finish(string fault, string message)
    {
        var panel = Panels
            .Simulated()
            .Changed(
                (name, row, value) =>
                    name != "F1"
                        ? value
                        : fault switch
                        {
                            "constant" => 0.1,
                            "short" when row < 5 => value,
                            "huge" => 1e200 * value,
                            _ => double.NaN,
                        }
            );
        var result = Estimator.Fit(panel, Quick with { Models = [QuantileModel.Static, QuantileModel.Dynamic] });
        Assert.All(result.Institutions[0].Fits, fit => Assert.Equal(FitStatus.Ok, fit.Status));
        Assert.All(result.Institutions[1].Fits, fit =>
            Assert.True(fit.Status == FitStatus.Skipped && fit.Message.Contains(message, StringComparison.Ordinal), fit.Message)
        );
        Assert.Equal(["F0", "F0"], result.Ranking.Select(entry => entry.Institution));
    }

    [Fact]
    public void A_constant_or_collinear_regressor_is_named()
    {
        var panel = Panels.Simulated(firms: 1, regressors: 4);
        string Message(Func<int, double> last, QuantileModel model = QuantileModel.Static) =>
            Estimator
                .Fit(panel.Changed((name, row, value) => name == "X3" ? last(row) : value), Quick with { Models = [model] })
                .Institutions[0]
                .Fits[0]
                .Message;
        Assert.StartsWith("'X3' is constant", Message(_ => 2), StringComparison.Ordinal);
        Assert.StartsWith(
            "'X3' is collinear with 'X0', 'X2';",
            Message(row => panel.State[0].Values[row] - (3 * panel.State[2].Values[row])),
            StringComparison.Ordinal
        );
        Assert.StartsWith("'X3' is collinear with 'time';", Message(row => row, QuantileModel.Dynamic), StringComparison.Ordinal);
    }

    [Fact]
    public void Each_fit_uses_the_dates_that_it_has()
    {
        var panel = Panels
            .Simulated(firms: 1)
            .Changed(
                (name, row, value) =>
                    (name == "F0" && row is < 20 or 50 or >= 180) || (name == "SYS" && row is 60 or 61) || (name == "X1" && row == 69)
                        ? double.NaN
                        : value
            );
        var result = Estimator.Fit(panel, Quick with { Lag = 1, Models = [QuantileModel.Static, QuantileModel.Dynamic] }).Institutions[0];
        Assert.Equal([158, 158, 156, 158, 158, 156], result.Fits.Select(fit => fit.Observations));
        Assert.All(result.Series, series =>
            Assert.Equal(panel.Dates.Take(20..180).Where(date => date != panel.Dates[70]), series.Measures.Select(at => at.Date))
        );
        Assert.All(result.Series, series => Assert.Null(series.Forecast));
    }

    [Fact]
    public void A_tail_too_thin_for_the_regressors_is_warned_of() =>
        Assert.Contains(
            "only 2 observations are expected in the tail, for 3",
            Estimator.Fit(Panels.Simulated(), Quick with { Taus = [0.01] }).Institutions[0].Fits[0].Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("2020-01-02 2020-01-03 2020-01-06 2020-01-07 2020-01-08 2020-01-09 2020-01-10", 252, "2020-01-13")]
    [InlineData("2020-01-03 2020-01-04 2020-01-05 2020-01-06 2020-01-07", 365, "2020-01-08")]
    [InlineData("2020-01-03 2020-01-10 2020-01-17", 52, "2020-01-24")]
    [InlineData("2019-12-31 2020-01-31 2020-02-29", 12, "2020-03-31")]
    public void The_dates_give_the_periods_in_a_year_and_the_next_date(string dates, double periods, string next)
    {
        DateOnly[] parsed = [.. dates.Split(' ').Select(date => DateOnly.ParseExact(date, "O"))];
        Assert.Equal((periods, DateOnly.ParseExact(next, "O")), (Frequency.PeriodsPerYear(parsed), Frequency.Next(parsed)));
    }
}
