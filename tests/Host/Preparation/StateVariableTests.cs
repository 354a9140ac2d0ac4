using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Preparation;
using static CoVaR.Gpu.Host.Tests.Preparation.SampleFiles;

namespace CoVaR.Gpu.Host.Tests.Preparation;

public sealed class StateVariableTests : IDisposable
{
    private readonly SampleFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("a+2*3M", 18)]
    [InlineData("(A + 2) * 3M", 32)]
    [InlineData("3M-A-1", 5)]
    [InlineData("3M/A/2", 2)]
    [InlineData("-A*-1e-1", 0.2)]
    [InlineData("diff(A*3M)", 12)]
    [InlineData("DIFF(diff(3M))", 1)]
    [InlineData("log(3M)/log(A)", 3)]
    [InlineData("[S&P-500 x]+\"S&P-500 x\"+^N.B", 17)]
    public void A_formula_follows_the_rules_of_arithmetic(string formula, double expected)
    {
        var settings = new InputSettings
        {
            Returns = [files.Write("date,X¶2021-01-06,1")],
            State = [files.Write("date,A,3M,S&P-500 x,^N.B¶2021-01-04,1,1,0,0¶2021-01-05,1,4,0,0¶2021-01-06,2,8,5,7")],
            Derive = [$"NEW={formula}"],
            Use = ["new"],
        };

        var derived = Assert.Single(PanelLoader.Load(settings).Panel.State);

        Assert.Equal("NEW", derived.Name);
        AssertClose([expected], derived.Values);
    }

    [Theory]
    [InlineData("VIX", "NAME=EXPR")]
    [InlineData("N=", "expected a name, a number or '(' at the end")]
    [InlineData("N=(VIX", "expected ')' at the end")]
    [InlineData("N=VIX 2", "at character 7")]
    [InlineData("N=[VIX", "expected ']'")]
    [InlineData("N=dif(VIX)", "Did you mean 'diff'?")]
    [InlineData("N=2*VIC", "Did you mean 'VIX'?")]
    [InlineData("N=1+1", "uses no variable")]
    public void A_bad_formula_is_refused_with_the_cause(string definition, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => PanelLoader.Load(Daily() with { Derive = [definition] })).Message);

    [Fact]
    public void A_formula_beyond_the_limits_is_refused()
    {
        Assert.Contains(
            "levels of nesting",
            Assert.Throws<InputException>(() => Derivation.Parse("N=" + new string('(', InputLimits.ExpressionDepth + 1))).Message
        );
        Assert.Contains("levels of nesting", Assert.Throws<InputException>(() => Derivation.Parse("N=" + new string('-', 1000) + "A")).Message);
        Assert.Contains(
            "characters",
            Assert.Throws<InputException>(() => Derivation.Parse("N=" + new string('A', InputLimits.ExpressionCharacters))).Message
        );
    }

    [Fact]
    public void Differences_are_taken_after_resampling_and_before_the_cut()
    {
        var state = PanelLoader.Load(Daily() with { Derive = ["VIX=2*VIX", "CHANGE=diff(VIX)"] }).Panel.State;

        Assert.Equal(Enumerable.Range(0, 53).Select(week => 2.0 * (31 + (7 * week))), state[0].Values);
        Assert.Equal(Enumerable.Repeat(14.0, 53), state[1].Values);
    }

    [Fact]
    public void A_value_is_never_carried_into_a_later_period()
    {
        var prepared = PanelLoader.Load(
            files.Year() with
            {
                To = Day("2021-01-15"),
                State = [files.Write("date,A¶2020-12-20,1¶2021-01-07,2¶2021-01-08,¶2021-01-16,3")],
            }
        );

        Assert.Equal([double.NaN, 2, double.NaN], prepared.Panel.State[0].Values);
        Assert.Contains("A on 2", Assert.Single(prepared.Warnings));
    }

    [Fact]
    public void An_undefined_value_is_missing_and_warned_of()
    {
        var prepared = PanelLoader.Load(Daily() with { Derive = ["N=1/(1/(VIX-38))"], Use = ["N"], To = Day("2021-01-15") });

        AssertClose([-7, double.NaN, 7], prepared.Panel.State[0].Values);
        Assert.Contains("divides by 0 or takes the log of 0 or less: 2021-01-08", prepared.Warnings[0]);
    }

    [Fact]
    public void Use_picks_regressors_and_suggests_for_a_mistyped_one()
    {
        Assert.Empty(PanelLoader.Load(Daily() with { Use = ["none"] }).Panel.State);
        Assert.Contains("Did you mean 'VIX'?", Assert.Throws<InputException>(() => PanelLoader.Load(Daily() with { Use = ["VXI"] })).Message);
    }

    [Fact]
    public void A_state_variable_outside_the_range_is_named() =>
        Assert.Contains(
            "'A' has no value from 2021-01-01 to 2021-12-31",
            Assert.Throws<InputException>(() => PanelLoader.Load(files.Year() with { State = [files.Write("date,A¶2019-01-04,1")] })).Message
        );

    /// <summary>Weekly returns, and a daily VIX that counts the days from 1 December 2020.</summary>
    private InputSettings Daily() => files.Year() with { State = [files.Write("VIX", "2020-12-01", 1, 400, t => $"{t}")] };
}
