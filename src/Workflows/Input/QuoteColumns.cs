namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Recognises open-high-low-close tables, for one ticker or several, and picks each ticker's adjusted close, else its close.</summary>
internal static class QuoteColumns
{
    private const int HeadingRowsSearched = 4;

    private static readonly string[] Closes = [.. Headings.AdjustedClose, .. Headings.Close, .. Headings.Price];
    private static readonly string[] Fields = [.. Closes, .. Headings.OpenHighLow, .. Headings.Turnover];

    /// <summary>
    /// The column to take for each ticker, or null if this is not such a table. A ticker that the headings do not name is
    /// <paramref name="unnamed"/>.
    /// </summary>
    public static List<NamedColumn>? Find(Table table, List<int> columns, string unnamed, InputRole role, string? wanted, Remarks remarks)
    {
        if (
            ((table.RowsAbove > 1 ? InTwoRows(table, columns) : null) ?? InJoinedHeadings(table, columns) ?? InOneRow(table, columns, role))
            is not { } labelled
        )
        {
            return null;
        }

        var fields = labelled.ToDictionary(label => label.Column, label => label.Field);
        var taken = new List<NamedColumn>();
        foreach (var ticker in labelled.GroupBy(label => label.Ticker, label => label.Column))
        {
            var named = ticker.Where(column => Panel.NameComparer.Equals(fields[column], wanted)).Cast<int?>().FirstOrDefault();
            var returns = role == InputRole.Returns ? Headings.Best(ticker, column => fields[column], Headings.Return) : null;
            var best = named
                ?? returns
                ?? Headings.Best(ticker, column => fields[column], Closes)
                ?? throw new InputException(
                    $"{table.Grid.Source} has no closing price for '{ticker.Key ?? unnamed}'. Name the column with --value-column."
                );
            InputException.Unless(
                ticker.Count(column => fields[column] == fields[best]) == 1,
                $"{table.Grid.Source} has several columns headed '{fields[best]}', and no row above or below that tells them apart."
            );
            taken.Add(new NamedColumn(best, ticker.Key ?? unnamed));
        }

        var chosen = taken
            .Select(pick => fields[pick.Column])
            .Distinct()
            .Select(field =>
                $"'{field}'"
                + (
                    Headings.Is(field, Headings.AdjustedClose) ? ", the adjusted close"
                    : Headings.Is(field, Closes) && !fields.Values.Any(other => Headings.Is(other, Headings.AdjustedClose))
                        ? ", the close, as there is no adjusted close"
                    : ""
                )
            );
        remarks.NoteAbout("quote-column", chosen, listed => $"{table.Grid.Source}: took {listed}.");
        return taken;
    }

    // One of these words alone proves nothing: LOW and OPEN are tickers too.
    private static bool AreQuoteFields(string[] headings) =>
        headings.Any(heading => Headings.Is(heading, Closes))
        && (headings.All(heading => Headings.Is(heading, Fields)) || headings.Count(heading => Headings.Is(heading, Headings.OpenHighLow)) >= 2);

    private static List<Label>? InOneRow(Table table, List<int> columns, InputRole role)
    {
        string[] headings = [.. columns.Select(table.Heading)];
        var isQuotes = AreQuoteFields(headings) || headings.Any(heading => Headings.Is(heading, Headings.AdjustedClose));

        // State variables may well be called "price" and "volume".
        return
            isQuotes
            && (role != InputRole.State || !headings.All(heading => Headings.Is(heading, Headings.Price) || Headings.Is(heading, Headings.Turnover)))
            ? [.. columns.Select((column, i) => new Label(column, headings[i], null))]
            : null;
    }

    /// <summary>A row of fields and a row of tickers in either order, as yfinance and Bloomberg write them.</summary>
    private static List<Label>? InTwoRows(Table table, List<int> columns)
    {
        var rows = Enumerable
            .Range(0, table.RowsAbove)
            .Reverse()
            .Take(HeadingRowsSearched)
            .Select(row => (Row: row, Cells: table.SpreadHeadings(row, columns)))
            .ToList();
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
                || table.HeadingIn(row.Row, table.DateColumn).ToUpperInvariant() is "TICKER" or "TICKERS" or "SYMBOL" or "SYMBOLS"
            )
        ).Cells;
        return tickers is null ? null : [.. columns.Select((column, i) => new Label(column, fields[i], tickers[i]))];
    }

    /// <summary>quantmod's AAPL.Close, and the ('Close', 'AAPL') that pandas writes to Parquet.</summary>
    private static List<Label>? InJoinedHeadings(Table table, List<int> columns)
    {
        var labels = new List<Label>();
        foreach (var column in columns)
        {
            var heading = table.Heading(column);
            var point = heading.LastIndexOf('.');
            string[] parts =
                heading is ['(', '\'', .. var inner, '\'', ')'] ? inner.Split("', '")
                : point > 0 ? [heading[..point], heading[(point + 1)..]]
                : [];
            if (parts.Length != 2 || Array.FindLastIndex(parts, part => Headings.Is(part, Fields)) is not (>= 0 and var field))
            {
                return null;
            }

            labels.Add(new Label(column, parts[field], parts[1 - field]));
        }

        return labels.Exists(label => Headings.Is(label.Field, Closes)) ? labels : null;
    }

    private sealed record Label(int Column, string Field, string? Ticker);
}
