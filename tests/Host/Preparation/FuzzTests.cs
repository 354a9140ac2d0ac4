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

            var (role, frequency) = ((InputRole)random.Next(4), random.Next(2) == 0 ? (Frequency?)null : (Frequency)random.Next(3));
            return (text.ToString(), () => Load(text.ToString(), role, frequency));
        });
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
            return (definition, () => Assert.Equal(3, Derivation.Parse(definition).Formula.Evaluate(_ => [-1, 0, double.NaN], 3).Length));
        });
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
        cache.Get(("damaged", role, settings.Hints), () => Sample.Read(text, role));
        var panel = PanelLoader
            .Load(
                role switch
                {
                    InputRole.Returns => settings with { Returns = ["damaged"] },
                    InputRole.Prices => settings with { Returns = [], Prices = ["damaged"] },
                    InputRole.State => settings with { State = ["damaged"], Derive = ["N=diff(A)"] },
                    _ => settings with { Firm = "damaged" },
                },
                cache: cache
            )
            .Panel;
        Assert.Equal(panel.Returns.Count, SeriesSummary.Of(panel, panel.Returns[0]).Count);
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
