using CoVaR.Gpu.Workflows.Preparation;
using static CoVaR.Gpu.Host.Tests.Preparation.SampleFiles;

namespace CoVaR.Gpu.Host.Tests.Preparation;

public sealed class FirmVariableTests : IDisposable
{
    private const string Quarters = "date,institution,LEV¶2020-12-31,x,10¶2021-03-31,x,12¶2021-06-30,x,11¶2021-09-30,x,15¶";

    private readonly SampleFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void A_dense_file_passes_untouched_holes_and_all()
    {
        var prepared = PanelLoader.Load(
            files.Year() with
            {
                Firm = [files.Write("institution,LEV", "2021-01-01", 7, 53, t => $"X,{(t == 9 ? null : t * t)}")],
            }
        );

        Assert.Equal(Enumerable.Range(0, 53).Select(t => t == 9 ? double.NaN : t * t), prepared.Panel.Firm["X"][0].Values);
        Assert.Empty(prepared.Imputed);
        Assert.Contains("X on 1", Assert.Single(prepared.Warnings));
    }

    [Fact]
    public void The_spline_reproduces_a_straight_line_inside_its_band()
    {
        var prepared = PanelLoader.Load(files.Year() with { Firm = [files.Write("institution,LEV", "2020-07-01", 91, 9, t => $"X,{91 * t}")] });

        AssertClose(
            prepared.Panel.Dates.Select(date => (double)(date.DayNumber - Day("2020-07-01").DayNumber)),
            prepared.Panel.Firm["X"][0].Values,
            1e-4
        );
        var points = Assert.Single(prepared.Imputed).Points;
        Assert.All(points, point => Assert.InRange(point.Mean, point.Lower, point.Upper));
        Assert.Equal([273, 364, 455, 546], points.Select(point => point.Observed).Where(double.IsFinite));
    }

    [Fact]
    public void The_spline_does_not_depend_on_units_but_the_papers_form_does()
    {
        IEnumerable<double> Filled(ImputationMethod method, int unit) =>
            PanelLoader
                .Load(files.Year() with { Firm = [files.Write(Quarters)], Impute = method, Derive = [$"LEV={unit}*LEV"] })
                .Panel.Firm["X"][0]
                .Values.Select(value => value / unit);

        AssertClose(Filled(ImputationMethod.Spline, 1), Filled(ImputationMethod.Spline, 1000), 1e-6);
        Assert.True(
            Filled(ImputationMethod.Paper, 1).Zip(Filled(ImputationMethod.Paper, 1000), (small, large) => Math.Abs(small - large)).Max() > 0.1
        );
    }

    [Fact]
    public void The_spline_reaches_about_one_step_beyond_its_reports()
    {
        var prepared = PanelLoader.Load(
            files.Year() with
            {
                Firm = [files.Write("date,institution,LEV¶2021-05-31,X,1¶2021-06-30,X,3¶2021-07-31,X,2")],
            }
        );

        var filled = prepared.Panel.Dates.Where((_, t) => double.IsFinite(prepared.Panel.Firm["X"][0].Values[t])).ToList();
        Assert.Equal((Day("2021-04-30"), Day("2021-09-03"), 19), (filled[0], filled[^1], filled.Count));
    }

    [Fact]
    public void The_previous_report_counts_from_the_day_it_is_published()
    {
        var panel = PanelLoader.Load(files.Year() with { Firm = [files.Write(Quarters)], PublicationDelay = 44 }).Panel;

        // The reports are published on 13 February, 14 May (a Friday), 13 August (a Friday) and 13 November.
        var expected = panel.Dates.Select(date =>
            date >= Day("2021-11-13") ? 15
            : date >= Day("2021-08-13") ? 11
            : date >= Day("2021-05-14") ? 12
            : date >= Day("2021-02-13") ? 10
            : double.NaN
        );
        Assert.Equal(expected, panel.Firm["X"][0].Values);
    }

    [Fact]
    public void A_stale_report_is_not_carried_for_ever()
    {
        var values = PanelLoader
            .Load(files.Year() with { Firm = [files.Write("date,institution,LEV¶2020-12-31,X,1¶2021-03-31,X,2")], Impute = ImputationMethod.Previous })
            .Panel.Firm["X"][0]
            .Values;

        Assert.Equal([.. Enumerable.Repeat(1.0, 13), .. Enumerable.Repeat(2.0, 32), .. Enumerable.Repeat(double.NaN, 8)], values);
    }

    [Fact]
    public void When_forecasting_a_later_report_changes_nothing_earlier()
    {
        IEnumerable<double> ToSeptember(string firm) =>
            PanelLoader.Load(files.Year() with { Firm = [files.Write(firm)] }, forecasting: true).Panel.Firm["X"][0].Values.Take(39);

        Assert.Equal(ToSeptember(Quarters), ToSeptember(Quarters.Replace(",15", ",99", StringComparison.Ordinal) + "2021-12-31,X,0"));
        Assert.Equal([10, 12, 11], ToSeptember(Quarters).Distinct());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_spline_is_refused_wherever_it_would_look_ahead(bool paper)
    {
        var settings = files.Year() with { Firm = [files.Write(Quarters)], Impute = paper ? ImputationMethod.Paper : ImputationMethod.Spline };

        Assert.Contains("a backtest cannot use it", Assert.Throws<InputException>(() => PanelLoader.Load(settings, forecasting: true)).Message);
        Assert.Contains(
            "needs --impute previous",
            Assert.Throws<InputException>(() => PanelLoader.Load(settings with { PublicationDelay = 45 })).Message
        );
    }

    [Fact]
    public void Firm_variables_are_derived_from_the_reports_before_filling()
    {
        var firm = files.Write("date,ticker,assets,equity¶2020-12-31,X,30,3¶2021-06-30,X,40,2");

        var panel = PanelLoader
            .Load(files.Year() with { Firm = [firm], Derive = ["LEV=assets/equity"], Use = ["LEV"], Impute = ImputationMethod.Previous })
            .Panel;

        Assert.Equal([10, 20], Assert.Single(panel.Firm["X"]).Values.Distinct());
    }

    [Fact]
    public void Zeros_reported_after_a_default_do_not_bend_the_spline()
    {
        var settings = new InputSettings { Prices = [files.Write("X,SYSTEM", "2021-01-01", 7, 80, t => $"{(t < 42 ? t + 1 : 0)},{t + 1}")] };

        AssertSame(
            PanelLoader.Load(settings with { Firm = [files.Write(Quarters)] }).Panel,
            PanelLoader.Load(settings with { Firm = [files.Write(Quarters + "2021-12-31,X,0¶2022-03-31,X,0")] }).Panel,
            tolerance: 0
        );
    }

    [Fact]
    public void Values_that_overflow_the_spline_are_refused_by_name() =>
        Assert.Contains(
            "LEV of X",
            Assert.Throws<InputException>(() => PanelLoader.Load(files.Year() with { Firm = [files.Write(Quarters + "2021-12-31,x,1e300")] })).Message
        );

    [Fact]
    public void Two_reports_are_too_few_for_a_spline_and_are_carried_forward()
    {
        var prepared = PanelLoader.Load(files.Year() with { Firm = [files.Write("date,institution,LEV¶2020-12-31,X,1¶2021-06-30,X,2")] });

        Assert.Equal([1, 2], prepared.Panel.Firm["X"][0].Values.Distinct());
        Assert.Contains("carried forward for LEV of X", Assert.Single(prepared.Warnings));
    }

    [Fact]
    public void A_firm_file_with_other_names_is_refused() =>
        Assert.Contains(
            "none of its institutions (Y) is among the returns (X, SYSTEM)",
            Assert
                .Throws<InputException>(() => PanelLoader.Load(files.Year() with { Firm = [files.Write("date,institution,LEV¶2021-03-31,Y,1")] }))
                .Message
        );
}
