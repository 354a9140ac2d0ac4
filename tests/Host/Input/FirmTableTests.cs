namespace CoVaR.Gpu.Host.Tests.Input;

/// <summary>In the samples, @1 stands for 2021-02-01 and so on.</summary>
public sealed class FirmTableTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    private string Returns => Write("returns.csv", "date,INDEX,ALDR,BRCH¶@1,1,-2,3¶@2,-1,2,-1¶@3,2,1,-2");

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(
        "LEV.csv",
        "date,ALDR,BRCH¶@1,1,4¶@2,2,5¶@3,3,6",
        "CAP.csv",
        "date,BRCH - MARKET VALUE,ALDR - MARKET VALUE¶@1,9,7¶@2,7,9¶@3,8,8"
    )]
    [InlineData(
        "ALDR.csv",
        "date,LEV,CAP¶@1,1,7¶@2,2,9¶@3,3,8",
        "brch_daily.csv",
        "date,unit,CAP,LEV¶@1,USD,9,4¶@2,USD,7,5¶@3,USD,8,6"
    )]
    [InlineData("ALDR.csv", "item,@1,@2,@3¶LEV,1,2,3¶CAP,7,9,8", "BRCH.csv", "item,@3,@2,@1¶LEV,6,5,4¶CAP,8,7,9")]
    [InlineData(
        "a.csv",
        "date,tic,LEV,CAP¶@1,ALDR,1,7¶@1,BRCH,4,9¶@2,ALDR,2,9",
        "b.csv",
        "date,tic,LEV,CAP¶@2,BRCH,5,7¶@3,ALDR,3,8¶@3,BRCH,6,8"
    )]
    [InlineData(
        "LEV.csv",
        "name,@1,@2,@3¶ALDR,1,2,3¶BRCH,4,5,6",
        "b.csv",
        "ALDR,,BRCH,¶Date,CAP,Date,CAP¶@1,7,@1,9¶@2,9,@2,7¶@3,8,@3,8"
    )]
    public void Firm_variables_may_be_split_over_files_in_any_way(
        string first,
        string firstText,
        string second,
        string secondText
    ) =>
        AssertVariables(
            Loaded.From("--returns", Returns, "--firm", Write(first, firstText), Write(second, secondText))
        );

    [Fact]
    public void A_workbook_may_have_the_returns_on_one_sheet_and_a_variable_on_each_other()
    {
        static object?[][] Rows(string text) =>
            [.. Dated(text).Split('¶').Select(row => row.Split(',').Cast<object?>().ToArray())];
        var book = scratch["book.xlsx"];
        File.WriteAllBytes(
            book,
            BinarySamples.Workbook(
                ("Returns", Rows("date,INDEX,ALDR,BRCH¶@1,1,-2,3¶@2,-1,2,-1¶@3,2,1,-2")),
                ("LEV", Rows("date,ALDR,BRCH¶@1,1,4¶@2,2,5¶@3,3,6")),
                ("CAP", Rows("date,ALDR,BRCH¶@1,7,9¶@2,9,7¶@3,8,8")),
                ("Macro", Rows("date,VIX¶@1,1¶@2,2¶@3,3")),
                ("Crises", Rows("date,event¶@1,calm¶@2,storm"))
            )
        );

        var loaded = Loaded.From("--returns", $"{book}#returns", "--firm", book);

        AssertVariables(loaded);
        Assert.Contains("#Macro", loaded.Said("firm-table-left-out"));
        AssertVariables(Loaded.From("--returns", $"{book}#Returns", "--firm", $"{book}#LEV", $"{book}#CAP"));
        Assert.Contains($"\"{book}#Returns\"", Loaded.Refusal("several-sheets", "--returns", book));
    }

    [Fact]
    public void A_workbook_may_have_a_sheet_for_each_stock()
    {
        static object?[][] Rows(double close) =>
            [
                ["date", "Close"],
                ["2021-02-01", 1.0],
                ["2021-02-02", close],
            ];
        File.WriteAllBytes(
            scratch["book.xlsx"],
            BinarySamples.Workbook(("ALDR", Rows(Math.E)), ("BRCH", Rows(1 / Math.E)))
        );

        var loaded = Loaded.From("--prices", scratch["book.xlsx#*"]);

        loaded.HasReturns("ALDR", 1, "2021-02-02", 100, 100);
        loaded.HasReturns("BRCH", 1, "2021-02-02", -100, -100);
    }

    [Fact]
    public void A_run_is_not_resumed_on_another_table_of_the_same_file()
    {
        using var work = new Workspace();
        var table = File.ReadAllText(work["returns.csv"]);
        var file = work.Write("two.csv", $"{table}\nAgain\n{table}");
        work.Fit("out", "--returns", $"{file}#1").Succeeded();

        work.Fit("out", "--returns", $"{file}#2").Refused("another sheet or table");
    }

    [Theory]
    [InlineData("date,lpermno,LEV¶@1,5,1¶@2,5,2¶@3,5,3")]
    [InlineData("date,tic,LEV¶@1,OLD,1¶@2,OLD,2¶@3,NEW,3")]
    [InlineData("date,tic,zip,LEV¶@1,NEW,1A,1¶@2,NEW,1A,2¶@3,NEW,1A,3¶@3,,1A,9¶@1,Z,77,5¶@2,Z,77,6")]
    public void A_firm_is_found_by_its_code_or_a_former_ticker(string text)
    {
        var returns = Write("crsp.csv", "permno,date,ticker,ret¶5,@1,OLD,1¶5,@2,NEW,-1¶5,@3,NEW,2");

        Assert.Equal(
            [1, 2, 3],
            Loaded.From("--returns", returns, "--firm", Write("firm.csv", text)).Firm("NEW", "LEV")
        );
    }

    [Fact]
    public void A_table_that_names_no_institution_is_refused() =>
        Assert.Contains(
            "no column of institutions",
            Loaded.Refusal("no-institutions", "--returns", Returns, "--firm", Write("firm.csv", "date,LEV¶@1,1"))
        );

    [Fact]
    public void In_a_study_a_list_of_firm_files_gives_alternatives_and_the_study_may_follow_the_option()
    {
        using var work = new Workspace();
        string Firm(string name, int power) =>
            work.Write(
                name,
                $"date,{work.Panel.Returns[1].Name}\n{string.Concat(work.Panel.Dates.Select((date, t) => $"{date:O},{Math.Pow(t % 7, power)}\n"))}"
            );
        var first = Firm("a.csv", 1);
        Firm("b.csv", 2);
        var study = work.Study("firm = ['a.csv', 'b.csv']");

        Assert.Contains("firm=b.csv", Tool.Run("run", study, "--dry-run").Succeeded().Output);
        Assert.DoesNotContain("firm=b.csv", Tool.Run("run", "--firm", first, study, "--dry-run").Succeeded().Output);
    }

    private static void AssertVariables(Loaded loaded)
    {
        Assert.Equal(["CAP", "LEV"], loaded.Panel.Firm["ALDR"].Select(series => series.Name).Order());
        Assert.Equal([1, 2, 3], loaded.Firm("ALDR", "LEV"));
        Assert.Equal([4, 5, 6], loaded.Firm("BRCH", "LEV"));
        Assert.Equal([7, 9, 8], loaded.Firm("ALDR", "CAP"));
        Assert.Equal([9, 7, 8], loaded.Firm("BRCH", "CAP"));
    }

    private static string Dated(string text) => text.Replace("@", "2021-02-0", StringComparison.Ordinal);

    private string Write(string name, string text) => scratch.Write(name, Dated(text).Replace('¶', '\n'));
}
