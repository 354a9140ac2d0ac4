using CoVaR.Gpu.Workflows.Preparation;

namespace CoVaR.Gpu.Host.Tests.Preparation;

/// <summary>Each refusal tells its cause from the others, and its advice works when followed.</summary>
public sealed class AdviceTests : IDisposable
{
    private readonly SampleFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void Flagged_prices_give_the_returns_of_the_plain_ones_even_if_one_series_is_all_flags()
    {
        var first = Walks.Prices(1);
        var second = Walks.Prices(2);
        var flagged = files.Write(
            "A,B",
            first.With(..1, price => -price).With(9..20, price => -price),
            second.With(.., price => -price)
        );

        SampleFiles.AssertSame(
            PanelLoader.Load(new() { Prices = [files.Write("A,B", first, second)] }).Panel,
            PanelLoader.Load(new() { Prices = [flagged] }).Panel,
            tolerance: 0
        );
    }

    [Fact]
    public void Only_a_file_of_returns_is_sent_to_returns()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var returns = files.Write("A", Walks.Returns(seed));
            var prices = Walks.Prices(seed, 200);
            var subtracted = files.Write("A", prices.With(.., price => price - prices.Order().ElementAt(40)));

            Assert.Contains("--returns", Refusal(new() { Prices = [returns] }).Message);
            Assert.Empty(PanelLoader.Load(new() { Returns = [returns] }).Warnings);
            Assert.Equal("negative-price", Refusal(new() { Prices = [subtracted] }).Code);
        }

        var mixed = files.Write("A,B,C", Walks.Prices(1), Walks.Prices(2), Walks.Returns(3));
        Assert.DoesNotContain("--returns", Refusal(new() { Prices = [mixed] }).Message);
    }

    [Theory]
    [InlineData(-99)]
    [InlineData(-1)]
    public void A_code_for_a_missing_price_is_not_taken_for_a_flag(int code)
    {
        var path = files.Write("A", Walks.Prices(1).With(.., price => 2 * price).With(9..10, _ => code));

        Prepare("--prices", path).Refused("2021-01-15", $"--missing={code}");
        Prepare("--prices", path, $"--missing={code}").Succeeded();
        Prepare("--prices", path, "--missing", $"{code}").Succeeded();
    }

    [Fact]
    public void Gross_returns_are_not_sent_back_and_forth()
    {
        var gross = files.Write("A", Walks.Returns(1).With(.., Math.Exp));

        PanelLoader.Load(new() { Prices = [gross] }).Says("prices-like-returns", "subtract 1");
        Assert.Contains("subtract 1", Assert.Single(PanelLoader.Load(new() { Returns = [gross] }).Warnings));
    }

    [Fact]
    public void The_frequency_that_is_advised_suits_every_file()
    {
        string[] prices =
        [
            "--prices",
            files.Write("A", Walks.Prices(1, 200)),
            files.Write("B", t => Walks.Weekday(5 * t), Walks.Prices(2, 40)),
            files.Write("C", t => Walks.Weekday(0).AddMonths(t), Walks.Prices(3, 9)),
        ];

        Prepare(prices).Refused("Give --frequency monthly.");
        Prepare([.. prices, "--frequency", "weekly"]).Refused("Give --frequency monthly.");
        Prepare([.. prices, "--frequency", "monthly"]).Succeeded();
    }

    [Fact]
    public void The_advised_end_leaves_out_an_incomplete_period()
    {
        var settings = new InputSettings
        {
            Prices = [files.Write("A", Walks.Prices(1, 57))],
            Frequency = Frequency.Weekly,
        };

        PanelLoader.Load(settings).Says("last-period-incomplete", "--to 2021-03-23");
        Assert.Equal(
            "2021-03-19",
            $"{PanelLoader.Load(settings with { To = SampleFiles.Day("2021-03-23") }).Panel.Dates[^1]:O}"
        );
    }

    [Fact]
    public void An_empty_state_variable_can_be_left_out_as_advised()
    {
        string[] data = ["--returns", files.Year().Returns[0], "--state", files.Write("date,V¶2019-01-04,1")];

        Prepare(data).Refused("--use none");
        Prepare([.. data, "--use", "none"]).Succeeded();
    }

    private static InputException Refusal(InputSettings settings) =>
        Assert.Throws<InputException>(() => PanelLoader.Load(settings));

    private static ChildProcess Prepare(params string[] options) => Tool.Run(["prepare", .. options, "--dry-run"]);
}
