using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Models.Static;
using CoVaR.Gpu.Running;

namespace CoVaR.Gpu.Tests.Models;

public class StaticColumnsTests
{
    [Fact]
    public void Fits_share_columns_over_levels_and_systems_only_where_they_have_the_same_rows_and_regressors()
    {
        // F1 and F2 lack as many dates as each other, but not the same ones.
        var panel = Panels.Simulated(firms: 4).Changed((name, row, value) => (name, row) is ("F1", 5) or ("F2", 9) ? double.NaN : value);
        var otherState = new Panel(panel.Dates, panel.Returns, Panels.Simulated(seed: 2).State);
        static StaticColumns ColumnsOf(Panel panel, string system, double tau)
        {
            var settings = new FitSettings { Systems = [system], Institutions = ["F0"], Taus = [tau] };
            var fit = Plan.Of([new Scenario("", panel, settings)]).Single().Fits.Single(fit => fit.Equation == Equation.Covar);
            return StaticColumns.Of(fit, fit.Observed(fit.Window.From, fit.Window.To));
        }

        var whole = ColumnsOf(panel, "SYS", 0.05);
        Assert.Same(whole, ColumnsOf(panel, "F3", 0.1));
        Assert.NotEqual(whole.Values[1], ColumnsOf(otherState, "SYS", 0.05).Values[1]);
        var first = ColumnsOf(panel, "F1", 0.05);
        Assert.Equal([9], first.Rows.Except(ColumnsOf(panel, "F2", 0.05).Rows));
        GC.KeepAlive(first);
    }

    [Theory]
    [InlineData(0, 0, 12)]
    [InlineData(2, 0, 12)]
    [InlineData(2, 5, 9)]
    [InlineData(20, 3, 12)]
    public void The_observed_rows_are_those_with_a_response_and_every_lagged_regressor(int lag, int from, int to)
    {
        static Series Lacking(int gap) => new("X", Enumerable.Range(0, 12).Select(row => row == gap ? double.NaN : row));
        var expected = Enumerable.Range(from, to - from).Where(row => row >= lag && row - lag != 4 && row != 7 && row != 10);
        Assert.Equal(expected, new LaggedRegressors([Lacking(4)], lag).Observed(from, to, Lacking(7), Lacking(10)));
    }
}
