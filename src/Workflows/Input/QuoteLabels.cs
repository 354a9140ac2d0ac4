using System.Buffers;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>What a column of quotes holds, and for whom; a null ticker is the table's own.</summary>
internal sealed record QuoteLabel(int Column, string Field, string? Ticker);

/// <summary>Parts a table's headings into fields, such as the close, and tickers.</summary>
internal static class QuoteLabels
{
    private const int HeadingRowsSearched = 4;

    private const string JointMarks = "._ :-|(：";

    private static readonly SearchValues<char> Joints = SearchValues.Create(JointMarks);
    private static readonly char[] Padding = [.. JointMarks, ')', '\'', ','];

    public static string[] Closes { get; } = [.. Headings.AdjustedClose, .. Headings.Close, .. Headings.Price];

    private static string[] Fields { get; } = [.. Closes, .. Headings.OpenHighLow, .. Headings.Turnover];

    /// <summary>The labels, if the headings alone show that these are quotes.</summary>
    public static List<QuoteLabel>? Known(Table table, List<int> columns, InputRole role) =>
        (table.RowsAbove > 1 ? InTwoRows(table, columns) : null)
        ?? InJoinedHeadings(table, columns)
        ?? InOneRow(table, columns, role);

    /// <summary>
    /// Each way to see the headings as the same few fields for each of several tickers, whatever their words.
    /// </summary>
    public static IEnumerable<List<QuoteLabel>> Repeating(Table table, List<int> columns)
    {
        var rows = HeadingRows(table).Select(row => table.SpreadHeadings(row, columns)).ToList();
        var pairs = rows.SelectMany(
                fields => rows.Where(tickers => tickers != fields),
                (fields, tickers) => new[] { fields, tickers }
            )
            .ToList();
        string[] headings = [.. columns.Select(column => table.Heading(column).Trim(Padding))];
        foreach (
            var joint in new Func<string, int>[]
            {
                heading => heading.AsSpan().IndexOfAny(Joints),
                heading => heading.AsSpan().LastIndexOfAny(Joints),
            }
        )
        {
            if (Array.TrueForAll(headings, heading => joint(heading) > 0))
            {
                var starts = Array.ConvertAll(headings, heading => heading[..joint(heading)].Trim(Padding));
                var ends = Array.ConvertAll(headings, heading => heading[joint(heading)..].Trim(Padding));
                pairs.Add([starts, ends]);
                pairs.Add([ends, starts]);
            }
        }

        return pairs
            .Where(pair => IsFullGrid(pair[0], pair[1]))
            .Select(pair => columns.Select((column, i) => new QuoteLabel(column, pair[0][i], pair[1][i])).ToList());
    }

    private static bool IsFullGrid(string[] fields, string[] tickers)
    {
        var fieldCount = fields.Distinct().Count();
        var tickerCount = tickers.Distinct().Count();
        return fieldCount > 1
            && tickerCount > 1
            && fieldCount * tickerCount == fields.Length
            && !tickers.Contains("")
            && fields.Zip(tickers).Distinct().Count() == fields.Length;
    }

    private static IEnumerable<int> HeadingRows(Table table) =>
        Enumerable.Range(0, table.RowsAbove).Reverse().Take(HeadingRowsSearched);

    // One of these words alone proves nothing: LOW and OPEN are tickers too.
    private static bool AreQuoteFields(string[] headings) =>
        headings.Any(heading => Headings.Is(heading, Closes))
        && (
            headings.All(heading => Headings.Is(heading, Fields))
            || headings.Count(heading => Headings.Is(heading, Headings.OpenHighLow)) >= 2
        );

    private static List<QuoteLabel>? InOneRow(Table table, List<int> columns, InputRole role)
    {
        string[] headings = [.. columns.Select(table.Heading)];
        var isQuotes =
            AreQuoteFields(headings) || headings.Any(heading => Headings.Is(heading, Headings.AdjustedClose));

        // State variables may well be called "price" and "volume".
        return
            isQuotes
            && (
                role != InputRole.State
                || !headings.All(heading =>
                    Headings.Is(heading, Headings.Price) || Headings.Is(heading, Headings.Turnover)
                )
            )
            ? [.. columns.Select((column, i) => new QuoteLabel(column, headings[i], null))]
            : null;
    }

    /// <summary>A row of fields and a row of tickers in either order, as yfinance and Bloomberg write them.</summary>
    private static List<QuoteLabel>? InTwoRows(Table table, List<int> columns)
    {
        var rows = HeadingRows(table).Select(row => (Row: row, Cells: table.SpreadHeadings(row, columns))).ToList();
        if (rows.Find(row => AreQuoteFields(row.Cells)).Cells is not { } fields)
        {
            return null;
        }

        var tickers = rows.Find(row =>
            row.Cells != fields
            && !row.Cells.Contains("")
            && row.Cells.Zip(fields).Distinct().Count() == fields.Length
            && (
                fields.Distinct().Count() < fields.Length
                || table.HeadingIn(row.Row, table.DateColumn).ToUpperInvariant()
                    is "TICKER"
                        or "TICKERS"
                        or "SYMBOL"
                        or "SYMBOLS"
            )
        ).Cells;
        return tickers is null
            ? null
            : [.. columns.Select((column, i) => new QuoteLabel(column, fields[i], tickers[i]))];
    }

    /// <summary>quantmod's AAPL.Close, and the ('Close', 'AAPL') that pandas writes to Parquet.</summary>
    private static List<QuoteLabel>? InJoinedHeadings(Table table, List<int> columns)
    {
        var labels = new List<QuoteLabel>();
        foreach (var column in columns)
        {
            var heading = table.Heading(column);
            var point = heading.LastIndexOf('.');
            string[] parts =
                heading is ['(', '\'', .. var inner, '\'', ')'] ? inner.Split("', '")
                : point > 0 ? [heading[..point], heading[(point + 1)..]]
                : [];
            if (
                parts.Length != 2
                || Array.FindLastIndex(parts, part => Headings.Is(part, Fields)) is not (>= 0 and var field)
            )
            {
                return null;
            }

            labels.Add(new QuoteLabel(column, parts[field], parts[1 - field]));
        }

        return labels.Exists(label => Headings.Is(label.Field, Closes)) ? labels : null;
    }
}
