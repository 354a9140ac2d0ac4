namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Recognises open-high-low-close tables, for one ticker or several, and picks each ticker's adjusted close, else its close.</summary>
internal static class QuoteColumns
{
    // CRSP's fullest daily file has about this many. A wider table is one of many stocks.
    private const int MostColumnsOfOneStock = 64;

    // The first ticker may have no data.
    private const int TickersTried = 3;

    /// <summary>
    /// The column to take for each ticker, with no name where the headings give none; null if these are not quotes.
    /// </summary>
    public static List<NamedColumn>? Find(DatedTable rows, List<Owner> owners, List<int> columns, Reading reading)
    {
        var table = rows.Table;
        if (QuoteLabels.Known(table, columns, reading.Role) is { } known)
        {
            return ByHeadings(table, known, reading);
        }

        var groupings = QuoteLabels.Repeating(table, columns).ToList();
        bool IsWanted(QuoteLabel label) => Panel.NameComparer.Equals(label.Field, reading.Hints.ValueColumn);
        if (groupings.Find(labels => labels.Exists(IsWanted)) is { } asked)
        {
            return ByHeadings(table, asked, reading);
        }

        var takesEvery = Panel.NameComparer.Equals(reading.Hints.ValueColumn, ReadingHints.EveryColumn);
        reading.FoundValueColumn |= takesEvery;
        if (takesEvery || table.Find(reading.Hints.ValueColumn) is not null || columns.Count == 1)
        {
            return null;
        }

        groupings.Add(columns.ConvertAll(column => new QuoteLabel(column, table.Heading(column), null)));
        return groupings
            .Select(labels => ByBehaviour(rows, owners, labels, reading))
            .FirstOrDefault(taken => taken is not null);
    }

    private static List<NamedColumn> ByHeadings(Table table, List<QuoteLabel> labels, Reading reading)
    {
        var fields = labels.ToDictionary(label => label.Column, label => label.Field);
        var wanted = table.Find(reading.Hints.ValueColumn);
        var taken = new List<NamedColumn>();
        foreach (var ticker in labels.GroupBy(label => label.Ticker, label => label.Column))
        {
            var named = ticker
                .Where(column => Panel.NameComparer.Equals(fields[column], reading.Hints.ValueColumn))
                .Concat(ticker.Where(column => column == wanted))
                .Cast<int?>()
                .FirstOrDefault();
            reading.FoundValueColumn |= named is not null;
            var returns =
                reading.Role == InputRole.Returns
                    ? Headings.Best(ticker, column => fields[column], Headings.Return)
                    : null;
            var adjusted = Headings.Best(ticker, column => fields[column], Headings.AdjustedClose)
                ?? ticker.Where(column => QuoteWords.IsAdjustedClose(fields[column])).Cast<int?>().FirstOrDefault();
            var best = named
                ?? returns
                ?? adjusted
                ?? Headings.Best(ticker, column => fields[column], QuoteLabels.Closes);
            InputException.Unless(
                best is not null,
                "no-close",
                $"{table.Grid.Source} has no closing price for '{ticker.Key}'. Name the column with --value-column.",
                "value-column"
            );
            var field = fields[best.Value];
            InputException.Unless(
                ticker.Count(column => fields[column] == field) == 1,
                "repeated-name",
                $"{table.Grid.Source} has several columns headed '{field}', and no row above or below that "
                    + "tells them apart."
            );
            taken.Add(new NamedColumn(best.Value, ticker.Key));
        }

        var hasAdjusted = fields.Values.Any(QuoteWords.IsAdjustedClose);
        string Describe(string field)
        {
            if (QuoteWords.IsAdjustedClose(field))
            {
                return $"'{field}', the adjusted close";
            }

            var isBestClose = Headings.Is(field, QuoteLabels.Closes) && !hasAdjusted;
            return isBestClose ? $"'{field}', the close, as there is no adjusted close" : $"'{field}'";
        }

        var chosen = taken.Select(pick => fields[pick.Column]).Distinct().Select(Describe);
        reading.Remarks.NoteAbout("quote-column", chosen, listed => $"{table.Grid.Source}: took {listed}.");
        return taken;
    }

    private static List<NamedColumn>? ByBehaviour(
        DatedTable rows,
        List<Owner> owners,
        List<QuoteLabel> labels,
        Reading reading
    )
    {
        var table = rows.Table;
        var fields = labels.ToDictionary(label => label.Column, label => label.Field);
        FoundClose? Search(List<int> columns) =>
            new CloseSearch(new StepSample(rows, owners, columns, reading), columns, column => fields[column]).Find(
                reading.Role,
                isLong: owners.Count > 1
            );
        var found = labels
            .GroupBy(label => label.Ticker, label => label.Column)
            .Take(TickersTried)
            .Where(ticker => ticker.Count() <= MostColumnsOfOneStock)
            .Select(ticker => Search([.. ticker]))
            .FirstOrDefault(close => close is not null);
        if (found is null)
        {
            return null;
        }

        // A column that the user names as a series or a variable is one.
        var suspects =
            reading.Role == InputRole.State || labels[0].Ticker is not null ? fields.Keys.ToList() : found.Quotes;
        if (owners.Count == 1 && suspects.Any(column => reading.Named.Contains(table.Heading(column))))
        {
            return null;
        }

        var own =
            reading.Role == InputRole.Returns
                ? Headings.Best(fields.Keys, column => fields[column], Headings.Return)
                : null;
        var field = fields[own ?? found.Column];
        var behaves = $"{table.Grid.Source}: the columns behave as one stock's quotes. Took {Remarks.Quote(field)}";
        var remedy =
            owners.Count > 1
                ? "--value-column chooses another."
                : $"--value-column chooses another, and --value-column {ReadingHints.EveryColumn} makes each a series.";
        if (own is null && found.Reason is null)
        {
            reading.Remarks.Warn("close-guessed", $"{behaves} for the close, by its place alone. {remedy}");
        }
        else
        {
            reading.Remarks.Note("quote-column", $"{behaves}, {(own is null ? found.Reason : "the return")}. {remedy}");
        }

        return labels[0].Ticker is null
            ? [new NamedColumn(own ?? found.Column, null)]
            :
            [
                .. labels
                    .Where(label => label.Field == field)
                    .Select(label => new NamedColumn(label.Column, label.Ticker)),
            ];
    }
}
