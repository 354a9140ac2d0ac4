using System.Globalization;
using System.Text;
using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Host.Tests.Input;

/// <summary>Writes a known panel of prices in a random layout, language and format.</summary>
internal sealed class PanelWriter
{
    private static readonly Language[] Languages =
    [
        new("Date", "Ticker", ["Open", "High", "Low", "Close", "Volume"], "utf-16", ["ALDR", "BRCH", "CEDR", "ELM"]),
        new(
            "Datum",
            "Wertpapier",
            ["Beginn", "Hoch", "Tief", "Ende", "Stücke"],
            "cp1252",
            ["Erle AG", "Föhre SE", "Ulme KG", "Eibe"]
        ),
        new(
            "日期",
            "证券代码",
            ["开盘", "最高", "最低", "收盘", "成交量"],
            "gbk",
            ["000001", "000300", "609901", "609902"]
        ),
        new(
            "日付",
            "銘柄",
            ["始値", "高値", "安値", "終値", "出来高"],
            "shift_jis",
            ["甲銀行", "乙証券", "丙保険", "丁信託"]
        ),
        new(
            "Дата",
            "Бумага",
            ["Начало", "Макс", "Мин", "Конец", "Объём"],
            "windows-1251",
            ["Ольха", "Берёза", "Кедр", "Вяз"]
        ),
        new("pvm", "osake", ["x1", "x2", "x3", "x4", "x5"], "utf-8", ["101", "205", "309", "417"]),
    ];

    private readonly Random random;
    private readonly Language language;
    private readonly int days;
    private readonly int[] firstDays;
    private readonly SimulatedQuotes[] stocks;
    private readonly int[] fieldOrder = [0, 1, 2, 3, 4];
    private readonly bool hasQuotes;
    private readonly bool isNewestFirst;

    public PanelWriter(Random random)
    {
        this.random = random;
        language = Pick(Languages);
        days = 60 + random.Next(30);
        stocks = [.. Enumerable.Range(0, 2 + random.Next(3)).Select(_ => new SimulatedQuotes(random, days))];
        firstDays = [.. stocks.Select((_, stock) => stock == 0 ? 0 : random.Next(2) * random.Next(10))];
        hasQuotes = random.Next(2) == 0;
        isNewestFirst = random.Next(2) == 0;
        random.Shuffle(fieldOrder);
    }

    /// <summary>Each stock's closes by day, NaN before its listing.</summary>
    public Dictionary<string, double[]> Closes =>
        Stocks.ToDictionary(Name, stock =>
            stocks[stock].Close.Select((close, day) => day < firstDays[stock] ? double.NaN : close).ToArray()
        );

    private IEnumerable<int> Stocks => Enumerable.Range(0, stocks.Length);

    private int[] Fields => hasQuotes ? fieldOrder : [3];

    private IEnumerable<object?> FieldHeadings => Fields.Select(index => language.Fields[index]);

    /// <summary>Writes the files into the folder, and returns their paths.</summary>
    public List<string> Write(ScratchFolder folder, int layout)
    {
        if (layout == 0)
        {
            return [.. Stocks.Select(stock => Save(folder[Name(stock)], OneStock(stock)))];
        }

        var rows = layout switch
        {
            1 => Wide(),
            2 => Long(),
            3 => SideBySide(),
            4 => Across(),
            _ =>
            [
                .. Wide(),
                ["Another table"],
                [language.Date, "Other"],
                .. Days(0).Select(day => new object?[] { Day(day), 1.5 + day }),
            ],
        };
        return
        [
            Save(
                folder["panel"],
                random.Next(2) == 0
                    ? rows
                    :
                    [
                        ["Invented prices"],
                        [],
                        .. rows,
                        [],
                        ["Source: none"],
                    ]
            ),
        ];
    }

    private static DateTime Day(int day) => SimulatedQuotes.Day(day).ToDateTime(TimeOnly.MinValue);

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private string Name(int stock) => language.Names[stock];

    private IEnumerable<int> Days(int stock)
    {
        var listed = Enumerable.Range(firstDays[stock], days - firstDays[stock]);
        return isNewestFirst ? listed.Reverse() : listed;
    }

    private IEnumerable<object?> Cells(int stock, int day, params int[] fields) =>
        fields.Select(field => day < firstDays[stock] ? null : (object)stocks[stock].Fields["OHLCV"[field]][day]);

    private List<object?[]> OneStock(int stock) =>
        [
            [language.Date, .. fieldOrder.Select(field => language.Fields[field])],
            .. Days(stock).Select(day => (object?[])[Day(day), .. Cells(stock, day, fieldOrder)]),
        ];

    private List<object?[]> Wide()
    {
        var names = Stocks.SelectMany(stock => Fields.Select(_ => Name(stock)));
        List<object?[]> headings = hasQuotes
            ?
            [
                [null, .. names],
                [language.Date, .. Stocks.SelectMany(_ => FieldHeadings)],
            ]
            :
            [
                [language.Date, .. names],
            ];
        return
        [
            .. headings,
            .. Days(0).Select(day => (object?[])[Day(day), .. Stocks.SelectMany(stock => Cells(stock, day, Fields))]),
        ];
    }

    private List<object?[]> Long()
    {
        object?[][] rows =
        [
            .. Stocks.SelectMany(stock =>
                Days(stock).Select(day => (object?[])[Name(stock), Day(day), .. Cells(stock, day, Fields)])
            ),
        ];
        random.Shuffle(random.Next(2) == 0 ? rows : []);
        return
        [
            [language.Name, language.Date, .. FieldHeadings],
            .. rows,
        ];
    }

    private List<object?[]> SideBySide()
    {
        var spacer = new object?[random.Next(2)];
        IEnumerable<object?> Row(int stock, int row) =>
            Days(stock).ElementAtOrDefault(row) is var day && row < days - firstDays[stock]
                ? [Day(day), .. Cells(stock, day, Fields), .. spacer]
                : new object?[1 + Fields.Length + spacer.Length];
        return
        [
            [.. Stocks.SelectMany(stock => (object?[])[Name(stock), .. new object?[Fields.Length], .. spacer])],
            [.. Stocks.SelectMany(_ => (object?[])[language.Date, .. FieldHeadings, .. spacer])],
            .. Enumerable.Range(0, days).Select(row => Stocks.SelectMany(stock => Row(stock, row)).ToArray()),
        ];
    }

    private List<object?[]> Across() =>
        [
            [language.Name, .. Days(0).Select(day => (object)Day(day))],
            .. Stocks.Select(stock => (object?[])[Name(stock), .. Days(0).SelectMany(day => Cells(stock, day, 3))]),
        ];

    private string Save(string stem, List<object?[]> rows)
    {
        if (random.Next(4) == 0)
        {
            File.WriteAllBytes($"{stem}.xlsx", BinarySamples.Workbook(("Data", [.. rows])));
            return $"{stem}.xlsx";
        }

        var separator = Pick(',', ';', '\t');
        var dateFormat = Pick("yyyy-MM-dd", "dd.MM.yyyy", "M/d/yyyy", "dd-MMM-yyyy", "yyyyMMdd", "yyyy-MM-dd HH:mm:ss");
        var hasDecimalCommas = separator != ',' && random.Next(2) == 0;
        string Text(object? cell) =>
            cell switch
            {
                DateTime date => date.ToString(dateFormat, CultureInfo.InvariantCulture),
                double number => number
                    .ToString(CultureInfo.InvariantCulture)
                    .Replace('.', hasDecimalCommas ? ',' : '.'),
                _ => $"{cell}",
            };
        var text = string.Join(Pick("\n", "\r\n"), rows.Select(row => string.Join(separator, row.Select(Text))));

        // A code page is settled by a known heading, and a table with the dates across has none.
        var isSettled = rows.Exists(row => row.Contains(language.Date));
        File.WriteAllText(
            $"{stem}.csv",
            text,
            isSettled && random.Next(2) == 0 ? TextEncoding.Named(language.Encoding) : Encoding.UTF8
        );
        return $"{stem}.csv";
    }

    private sealed record Language(string Date, string Name, string[] Fields, string Encoding, string[] Names);
}
