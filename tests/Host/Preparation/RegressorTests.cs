using CoVaR.Gpu.Workflows.Preparation;

namespace CoVaR.Gpu.Host.Tests.Preparation;

public sealed class RegressorTests : IDisposable
{
    private readonly SampleFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("constant", "regressor-constant", "P")]
    [InlineData("constant while listed", "regressor-constant", "P")]
    [InlineData("missing", "regressor-missing", "P")]
    [InlineData("nearly missing", "regressor-missing", "P")]
    [InlineData("collinear", "regressor-collinear", "Q")]
    public void A_firm_variable_that_would_stop_one_firms_fits_is_left_out_of_those_alone(
        string fault,
        string code,
        string name
    )
    {
        double? Faulty(int t) =>
            fault switch
            {
                "constant" => 12,
                "constant while listed" => Math.Min(t, 9),
                "missing" => null,
                "nearly missing" => t is >= 20 and < 25 ? t : null,
                _ => 3 - (2 * Math.Cos(t * t)),
            };
        var rows = Enumerable
            .Range(0, 60)
            .Select(t =>
                FormattableString.Invariant(
                    $"{Walks.Weekday(t):O},A,{Faulty(t)},{Math.Cos(t * t)}¶{Walks.Weekday(t):O},B,{t},{t % 7}¶"
                )
            );
        var settings = new InputSettings
        {
            Returns = [Returns()],
            Firm = [files.Write($"date,institution,P,Q¶{string.Concat(rows)}")],
        };

        var prepared = PanelLoader.Load(settings);

        prepared.Says(code, $"'{name}' is left out of the fits of A,");
        prepared.IsSilentOn("firm-values-missing");
        Assert.NotEqual(name, Assert.Single(prepared.Panel.Firm["A"]).Name);
        Assert.Equal(["P", "Q"], prepared.Panel.Firm["B"].Select(series => series.Name));
        PreparedFiles.WritePanel(files.Folder.Root, prepared.Panel);
        SampleFiles.AssertSame(
            prepared.Panel,
            PanelLoader.Load(settings with { Firm = [files.Folder["firm.csv"]] }).Panel,
            tolerance: 0
        );
    }

    [Fact]
    public void A_dummy_for_a_time_before_a_listing_is_left_out_of_that_firms_fits_alone()
    {
        var state = files.Write("CRISIS", new double[60].With(..10, _ => 1));
        string[] quick =
        [
            "--chains",
            "2",
            "--warmup",
            "20",
            "--draws",
            "20",
            "--no-report",
            "--out",
            files.Folder["out"],
        ];

        var run = Tool.Run([
                "fit",
                "--returns",
                Returns(),
                "--state",
                state,
                "--system",
                "K",
                "--compare-var",
                .. quick,
            ])
            .Succeeded();

        Assert.Contains("'CRISIS' is left out of the fits of A,", run.Error);
        var withDummy = PlainCsv.Read(files.Folder["out/parameters.csv"]).Where(row => row["parameter"] == "CRISIS");
        Assert.Equal(["", "B"], withDummy.Select(row => row["institution"]).Distinct().Order());
    }

    [Fact]
    public void A_denominator_that_changes_sign_is_named_with_its_firm_and_dates()
    {
        var firm = files.Write(
            "date,ticker,assets,equity¶2020-12-31,X,30,3¶2021-03-31,X,31,-1¶2021-06-30,X,32,-2¶2021-09-30,X,29,1¶"
                + "2020-12-31,SYSTEM,-5,-1¶2021-06-30,SYSTEM,5,-2"
        );
        var settings = files.Year() with
        {
            Firm = [firm],
            Derive = ["LEV=log(2+assets/equity/100)"],
            Impute = ImputationMethod.Previous,
        };

        PanelLoader
            .Load(settings)
            .Says("denominator-changes-sign", "'LEV'", "negative for X (2021-03-31 to 2021-06-30).");
        PanelLoader
            .Load(settings with { Derive = ["CAPITAL=equity/(100+assets)"] })
            .IsSilentOn("denominator-changes-sign");
        PanelLoader.Load(settings with { From = SampleFiles.Day("2021-10-01") }).IsSilentOn("denominator-changes-sign");
    }

    [Fact]
    public void A_state_denominator_that_changes_sign_is_named_with_its_dates() =>
        PanelLoader
            .Load(
                files.Year() with
                {
                    State = [files.Write("V", "2021-01-01", 7, 53, t => $"{t}")],
                    Derive = ["V=1/(V-1.5)"],
                }
            )
            .Says("denominator-changes-sign", "'V'", "negative on 2021-01-01 to 2021-01-08.");

    /// <summary>A is listed from the eleventh date.</summary>
    private string Returns() =>
        files.Write("A,B,K", Walks.Returns(1).Without(..10), Walks.Returns(2), Walks.Returns(3));
}
