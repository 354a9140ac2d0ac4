using System.Buffers.Binary;
using CoVaR.Gpu.Host.Commands;
using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Host.Tests.Input;

public class BinaryFormTests
{
    [Fact]
    public void A_workbook_reads_as_the_clean_file() =>
        Assert.Equal(Sample.Clean, Sample.Read(BinarySamples.Workbook(("Data", BinarySamples.CleanRows))).Describe());

    [Fact]
    public void A_workbook_may_mix_stored_numbers_with_typed_text_and_per_cent_cells()
    {
        object?[][] rows =
        [
            [null, "Levels"],
            [],
            [null, "Datum", "A", "B"],
            [null, "29.01.2021", "1.234,5", 0.07m],
            [null, new DateTime(2021, 2, 1), -0.25, 8.125],
        ];

        Assert.Equal(Sample.Clean, Sample.Read(BinarySamples.Workbook(("Data", rows))).Describe());
    }

    [Theory]
    [InlineData("1", true)]
    [InlineData("true", true)]
    [InlineData("true", false)]
    public void A_workbook_may_count_its_days_from_1904(string flag, bool isFormatted)
    {
        // Day 0 is 1904-01-01.
        var serial = (double)(new DateOnly(2021, 1, 29).DayNumber - new DateOnly(1904, 1, 1).DayNumber);
        object?[][] rows =
        [
            ["date", "A"],
            [isFormatted ? DateTime.FromOADate(serial) : serial, 1.5],
        ];

        Assert.Equal(
            "A: 2021-01-29=1.5",
            Sample.Read(BinarySamples.Workbook($"date1904='{flag}'", ("Data", rows))).Describe()
        );
    }

    [Fact]
    public void A_stray_per_cent_format_leaves_its_column_in_the_unit_of_the_others()
    {
        object?[][] rows =
        [
            ["date", "A", "B"],
            ["2021-02-01", 0.01, 0.02m],
            ["2021-02-02", 0.02, 0.03],
            ["2021-02-03", 0.03, -0.01],
        ];

        Assert.Equal([0.02, 0.03, -0.01], Sample.Read(BinarySamples.Workbook(("Data", rows))).Series[1].Values);
    }

    [Fact]
    public void Formulas_that_all_hold_zero_are_warned_of()
    {
        object?[][] rows =
        [
            ["date", "A"],
            ["2021-02-01", "=1+1"],
            ["2021-02-02", "=1+2"],
            ["2021-02-03", "=1+3"],
        ];

        Assert.Contains(
            "never computed",
            Assert.Single(Sample.Read(BinarySamples.Workbook(("Data", rows))).Remarks.Warnings)
        );
    }

    [Fact]
    public void An_error_cell_is_missing_and_warned_of()
    {
        var file = Sample.Read(
            BinarySamples.Workbook(
                (
                    "Data",
                    [
                        ["date", "A"],
                        ["2021-01-29", "#DIV/0!"],
                        ["2021-02-01", 1.5],
                    ]
                )
            )
        );

        Assert.Equal("A: 2021-01-29=NaN 2021-02-01=1.5", file.Describe());
        Assert.Contains("cell B2", Assert.Single(file.Remarks.Warnings));
    }

    [Fact]
    public void The_only_sheet_with_dates_is_found() =>
        Assert.Equal(
            Sample.Clean,
            Sample
                .Read(
                    BinarySamples.Workbook(
                        (
                            "About",
                            [
                                ["Made on", "2021-03-05"],
                            ]
                        ),
                        ("Data", BinarySamples.CleanRows)
                    )
                )
                .Describe()
        );

    [Fact]
    public void Several_sheets_with_data_need_a_choice()
    {
        var workbook = BinarySamples.Workbook(
            (
                "Old",
                [
                    ["date", "Z"],
                    ["2020-01-30", 1.0],
                    ["2020-01-31", 2.0],
                ]
            ),
            ("Levels", BinarySamples.CleanRows)
        );

        Assert.Contains(
            "Old, Levels. Choose one with --sheet",
            Assert.Throws<InputException>(() => Sample.Read(workbook)).Message
        );
        Assert.Contains(
            "Did you mean 'Levels'?",
            Assert.Throws<InputException>(() => Sample.Read(workbook, hints: new() { Sheet = "Level" })).Message
        );
        Assert.Equal(Sample.Clean, Sample.Read(workbook, hints: new() { Sheet = "levels" }).Describe());
    }

    [Fact]
    public void A_workbook_that_would_unpack_beyond_the_limit_is_refused()
    {
        // In a zip's directory, an entry's unpacked size is 24 bytes after its signature.
        var workbook = BinarySamples.Workbook(("Data", BinarySamples.CleanRows));
        BinaryPrimitives.WriteUInt32LittleEndian(
            workbook.AsSpan(workbook.AsSpan().LastIndexOf("PK\x01\x02"u8) + 24),
            (uint)InputLimits.UnpackedBytes + 1
        );

        Assert.Contains(
            "bytes when unpacked, which is the limit",
            Assert.Throws<InputException>(() => Sample.Read(workbook)).Message
        );
    }

    [Fact]
    public async Task Parquet_reads_as_the_clean_file_wide_or_long()
    {
        Assert.Equal(
            Sample.Clean,
            Sample.Read(await BinarySamples.Parquet(new(2021, 1, 29), new(2021, 2, 1))).Describe()
        );
        Assert.Equal(Sample.Clean, Sample.Read(await BinarySamples.LongParquet()).Describe());
    }

    [Theory]
    [InlineData("+01:00")]
    [InlineData("Europe/Berlin")]
    public async Task Parquet_times_keep_the_date_of_their_own_zone(string zone)
    {
        var bytes = await BinarySamples.Parquet(
            new(2021, 1, 28, 23, 0, 0, DateTimeKind.Utc),
            new(2021, 1, 31, 23, 0, 0, DateTimeKind.Utc),
            zone
        );

        Assert.Equal(Sample.Clean, Sample.Read(bytes).Describe());
    }

    [Fact]
    public async Task A_Parquet_footer_that_never_ends_is_refused()
    {
        // The byte before the footer's length and the closing mark should be 0, for "no more fields".
        using var scratch = new ScratchFolder();
        var bytes = await BinarySamples.LongParquet();
        bytes[^9] = 0x65;
        File.WriteAllBytes(scratch["bad.parquet"], bytes);

        // In a process of its own, whose end stops the library's loop.
        var run = ChildProcess.Run(
            Needs.Program("dotnet"),
            [typeof(Application).Assembly.Location, "prepare", "--returns", "bad.parquet"],
            scratch.Root
        );

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("bad.parquet cannot be read as a Parquet file: its footer is damaged", run.Error);
    }

    [Fact]
    public async Task A_file_that_was_cut_short_is_refused()
    {
        var (workbook, parquet) = (
            BinarySamples.Workbook(("Data", BinarySamples.CleanRows)),
            await BinarySamples.LongParquet()
        );

        Assert.Contains(
            "cannot be read as an Excel workbook",
            Assert.Throws<InputException>(() => Sample.Read(workbook[..^40])).Message
        );
        Assert.Contains(
            "cannot be read as a Parquet file",
            Assert.Throws<InputException>(() => Sample.Read(parquet[..^40])).Message
        );
    }
}
