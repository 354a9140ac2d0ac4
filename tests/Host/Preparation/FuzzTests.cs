using System.Text;
using CoVaR.Gpu.Host.Tests.Input;
using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Preparation;

namespace CoVaR.Gpu.Host.Tests.Preparation;

/// <summary>Damaged input must give a result or an <see cref="InputException"/>. Each test also checks that it reached both.</summary>
public class FuzzTests
{
    private static readonly string[] Texts =
    [
        "date,A,B\n2021-01-28,1.5,2\n2021-01-29,1234.5,7\n2021-02-01,0.25,8.125\n2021-02-09,NA,3\n",
        "Kurse\n\nDatum;Erster;Hoch;Schlusskurs\n29.01.21;1,5;2;1.234,5\n28.01.21;1,5;2;3 €\n01.02.21;;;4\nSumme;1;2;3\n",
        "Price,Close,Close,Low,Low\nTicker,A,B,A,B\nDate,,,,\n2021-01-29 00:00:00-05:00,1,2,3,4\n2021-02-01 00:00:00-05:00,5,6,7,8\n",
        "\"\",\"date\",\"ticker\",\"LEV\"\n1,\"Mar 31, 2020\",A,1\n2,20200630,B,2\n3,2020Q3,A,3\n4,2020-12-31,A,5\n5,2020-12-31,B,0\n",
        "date\tfirm\tvariable\tvalue\n20210129\tA\tLEV\t1\n20210129\tB\tLEV\t(2)\n20210201\tA\tSIZE\t3%\n",
        "A,,,B,\nDate,P,,Date,P\n2021-01-28,1,,2021-01-29,5\n2021-01-29,2,,2021-02-01,6\n2021-02-01,3,,,\n",
        "name,item,x2019,x2020,x2021\nA,LEV,1,2,3\nA,SIZE,4,,6\nB,LEV,7,8,9\n",
        "Monthly\n,A,B\n202001,1,2\n202002,3,4\n\nAnnual\n,A,B\n2020,5,6\n2021,7,8\n",
        ",A,B\n1,0.5,-1\n2,-0.25,2\n3,0.75,3\n4,1,1\n",
        "permno,date,ticker,ret,index\n5,20210128,Z,1,0.5\n5,20210129,A,-2,0.1\n6,20210128,,3,0.5\n6,20210129,A,4,0.1\n",
        "k,t,a,b,c,d,e\n07,2021-01-31T16:00Z,9.9,10.2,9.7,10,0\n07,2021-02-01T16:00Z,10,10.6,9.9,10.5,5%\n"
            + "07,2021-02-02T16:00Z,10.4,10.5,10,10.1,-3.8%\n07,2021-02-03T16:00Z,10.1,10.4,10,10.3,2%\n",
    ];

    private static readonly string[] Pieces =
    [
        ",",
        ";",
        "\t",
        "\n",
        "\r",
        "\"",
        " ",
        ".",
        "-",
        "/",
        ":",
        "'",
        "0",
        "9",
        "e",
        "1e308",
        "date",
        "close",
        "A",
        "Q",
        "T",
        "\0",
        "é",
        "\uFEFF",
        "2400-12-31",
        "1600-01-01",
        "99999999",
        "()",
        "$",
        "sep=",
        "%",
        "2021-01-29",
        "2020",
        "\n\n",
        ",,",
    ];

    [Fact]
    public void Damaged_text_gives_a_panel_or_a_clear_error()
    {
        var random = new Random(1);
        Survives(8_000, () =>
        {
            var text = new StringBuilder(Texts[random.Next(Texts.Length)]);
            for (var edits = random.Next(4); edits >= 0; edits--)
            {
                var at = random.Next(text.Length + 1);
                text.Remove(at, Math.Min(text.Length - at, random.Next(3) * random.Next(random.Next(2) == 0 ? 3 : 20)))
                    .Insert(at, random.Next(4) == 0 ? "" : Pieces[random.Next(Pieces.Length)]);
            }

            var (role, frequency) = (
                (InputRole)random.Next(4),
                random.Next(2) == 0 ? (Frequency?)null : (Frequency)random.Next(3)
            );
            return (text.ToString(), () => Load(text.ToString(), role, frequency));
        });
    }

    [Fact]
    public void Tables_with_rows_and_columns_out_of_place_give_a_panel_or_a_clear_error()
    {
        var random = new Random(4);
        string[] tables = Array.FindAll(Texts, text => !text.AsSpan().ContainsAny(";\t"));
        Survives(8_000, () =>
        {
            var rows = tables[random.Next(tables.Length)].Split('\n').Select(line => line.Split(',').ToList()).ToList();
            for (var edits = random.Next(3); edits >= 0; edits--)
            {
                rows = Rearranged(rows, random);
            }

            var text = string.Join('\n', rows.Select(cells => string.Join(',', cells)));
            var role = (InputRole)random.Next(4);
            return ($"{role}\n{text}", () => Load(text, role, frequency: null));
        });
    }

    [Fact]
    public void Any_cell_is_a_real_date_or_none()
    {
        var random = new Random(5);
        string[] pieces =
        [
            .. "2021 1 12 31 00 99 20210129 43921 1612108800 - / . : , + ( T Z Q m Mar März 年 ٣ ２".Split(' '),
            " ",
        ];
        var dates = 0;
        for (var trial = 0; trial < 100_000; trial++)
        {
            if (WrittenDate.Parse(string.Concat(random.GetItems(pieces, 1 + random.Next(7)))) is { } date)
            {
                Assert.Contains(Enum.GetValues<DateOrder>(), order => date.In(order) is { Year: >= 1600 and <= 2400 });
                dates++;
            }
        }

        Assert.InRange(dates, 1_000, 50_000);
    }

    [Fact]
    public void Any_cell_is_a_finite_number_or_none_and_swapping_its_marks_swaps_its_reading()
    {
        var random = new Random(6);
        string[] pieces = [.. "1 12 234 0 999 . , ' - + − e E308 ( ) % $ € USD ２".Split(' '), " ", "\u00A0"];
        var numbers = 0;
        for (var trial = 0; trial < 100_000; trial++)
        {
            var cell = string.Concat(random.GetItems(pieces, 1 + random.Next(6)));
            var swapped = cell.Replace('.', '|').Replace(',', '.').Replace('|', ',');

            var value = NumberText.Parse(cell, DecimalMark.Point);

            Assert.True(value is null || double.IsFinite(value.Value), cell);
            Assert.True(value == NumberText.Parse(swapped, DecimalMark.Comma), cell);
            numbers += value is null ? 0 : 1;
        }

        Assert.InRange(numbers, 1_000, 50_000);
    }

    [Fact]
    public async Task Damaged_workbooks_and_Parquet_files_give_series_or_a_clear_error()
    {
        var random = new Random(2);
        byte[][] samples =
        [
            BinarySamples.Workbook(("Data", BinarySamples.CleanRows)),
            await BinarySamples.Parquet(new(2021, 1, 29), new(2021, 2, 1), "UTC"),
            await BinarySamples.LongParquet(),
            BinarySamples.Workbook(
                "date1904='true'",
                ("Data", BinarySamples.CleanRows),
                (
                    "More",
                    [
                        ["=1"],
                    ]
                )
            ),
        ];
        Survives(1_500, () =>
        {
            var bytes = samples[random.Next(samples.Length)].ToArray();
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            return (Convert.ToBase64String(bytes), () => Sample.Read(bytes));
        });
    }

    [Fact]
    public void Any_formula_gives_values_or_a_clear_error()
    {
        var random = new Random(3);
        string[] pieces =
        [
            "A",
            "A",
            "A",
            "+",
            "-",
            "*",
            "/",
            "(",
            ")",
            "diff(",
            "log(",
            "0",
            "1e308",
            "1e",
            "2.",
            "[",
            "]",
            "\"",
            " ",
            "=",
            ",",
            "\u00A0",
            "é",
        ];
        Survives(20_000, () =>
        {
            var definition = "N=" + string.Concat(random.GetItems(pieces, random.Next(7)));
            return (definition, () =>
                Assert.Equal(3, Derivation.Parse(definition).Formula.Evaluate(_ => [-1, 0, double.NaN], 3).Length)
            );
        });
    }

    /// <summary>
    /// With one row or column dropped or copied elsewhere, one cell emptied, or rows and columns swapped.
    /// </summary>
    private static List<List<string>> Rearranged(List<List<string>> rows, Random random)
    {
        var row = rows[random.Next(rows.Count)];
        var width = rows.Max(cells => cells.Count);
        var column = random.Next(width);
        var target = random.Next(width);
        string Cell(List<string> cells, int at) => cells.ElementAtOrDefault(at) ?? "";
        List<string> Without(List<string> cells) => [.. cells.Where((_, at) => at != column).DefaultIfEmpty("")];
        List<string> Emptied(List<string> cells) =>
            [.. cells.Select((cell, at) => cells == row && at == column ? "" : cell)];
        var place = random.Next(rows.Count);
        return random.Next(6) switch
        {
            0 => rows.FindAll(cells => cells != row || rows.TrueForAll(other => other == row)),
            1 => [.. rows[..place], row, .. rows[place..]],
            2 => rows.ConvertAll(Without),
            3 => rows.ConvertAll(
                List<string> (cells) => [.. cells.Take(target), Cell(cells, column), .. cells.Skip(target)]
            ),
            4 => rows.ConvertAll(Emptied),
            _ => [.. Enumerable.Range(0, width).Select(at => rows.ConvertAll(cells => Cell(cells, at)))],
        };
    }

    /// <summary>Loads the text in one role beside sound returns, through the cache so that no file is written.</summary>
    private static void Load(string text, InputRole role, Frequency? frequency)
    {
        var settings = new InputSettings
        {
            Returns = ["sound"],
            Frequency = frequency,
            Impute = ImputationMethod.Previous,
        };
        var cache = new InputCache();
        cache.Get(("sound", InputRole.Returns, settings.Hints), () => Sample.Read(Texts[0], InputRole.Returns));
        var hints = role == InputRole.State ? new ReadingHints { VariablesNamed = new(["A"]) } : settings.Hints;
        cache.Get(("damaged", role, hints), () => Sample.Read(text, role, hints));
        var panel = PanelLoader
            .Load(
                role switch
                {
                    InputRole.Returns => settings with { Returns = ["damaged"] },
                    InputRole.Prices => settings with { Returns = [], Prices = ["damaged"] },
                    InputRole.State => settings with { State = ["damaged"], Derive = ["N=diff(A)"] },
                    _ => settings with { Firm = ["damaged"] },
                },
                cache: cache
            )
            .Panel;
        Assert.Equal(panel.Returns.Count, SeriesSummary.Of(panel, _ => panel.Returns[0]).Count);
    }

    private static void Survives(int cases, Func<(string Input, Action Run)> next)
    {
        var refused = 0;
        for (var i = 0; i < cases; i++)
        {
            var (input, run) = next();
            var problem = Record.Exception(run);
            Assert.True(problem is null or InputException, $"Case {i}:\n{input}\n{problem}");
            refused += problem is null ? 0 : 1;
        }

        Assert.InRange(refused, cases / 50, cases - (cases / 50));
    }
}
