namespace CoVaR.Gpu.Workflows.Input;

/// <summary>The close among one stock's columns.</summary>
/// <param name="Column">The column to take.</param>
/// <param name="Quotes">The columns that were taken to be about that stock.</param>
/// <param name="Reason">Why it is this one; null if only its place speaks for it.</param>
internal sealed record FoundClose(int Column, IReadOnlyList<int> Quotes, string? Reason);

/// <summary>Finds the close by how the numbers behave, for headings in any language.</summary>
/// <param name="sample">The table's numbers.</param>
/// <param name="columns">The columns that may be about one stock.</param>
/// <param name="heading">Each one's heading, without the stock's name.</param>
internal sealed class CloseSearch(StepSample sample, List<int> columns, Func<int, string> heading)
{
    private const int FewestSteps = 2;

    // Separate stocks can keep their order, and keep close, for a few weeks but not for months.
    private const int DecisiveSteps = 40;
    private const int MostColumnsOfShortQuotes = 8;

    // Rounding to two decimals stays well under this share of a change.
    private const double LargestRoundingError = 0.1;
    private const double SmallestVolume = 1000;

    /// <summary>Null unless the columns are one stock's quotes.</summary>
    /// <param name="role">What the file was given as.</param>
    /// <param name="isLong">Whether the rows have names, so that the columns cannot be separate stocks.</param>
    public FoundClose? Find(InputRole role, bool isLong)
    {
        if (sample.Count < FewestSteps)
        {
            return null;
        }

        if (PriceBar.Find(sample, columns) is { } bar && (isLong || IsWitnessed(bar, role)))
        {
            return WithAdjustment(Among(bar.Inside, [.. bar.Columns], Math.Min(bar.High, bar.Low)));
        }

        return role == InputRole.Prices ? WithoutBar(isLong) : null;
    }

    private static bool LooksLikeTicker(string name) =>
        !name.Any(letter => char.IsLetter(letter) && !char.IsAsciiLetterUpper(letter));

    private bool IsCloseWord(int column) =>
        Headings.Is(heading(column), Headings.Close) || QuoteWords.IsClose(heading(column));

    private bool IsPriceWord(int column) =>
        Headings.Is(heading(column), Headings.Price) || QuoteWords.IsLast(heading(column));

    /// <summary>Four stocks, or a rate and its corridor, can look like a bar, so something else must agree.</summary>
    private bool IsWitnessed(PriceBar bar, InputRole role)
    {
        var isWhole = bar.HasOpenAndClose(sample);
        var others = columns.Except(bar.Columns).ToList();
        if (bar.Inside.Exists(IsCloseWord) || (isWhole && bar.Inside.Exists(IsPriceWord)))
        {
            return role != InputRole.State || isWhole;
        }

        if (
            (isWhole || role != InputRole.State)
            && bar.Inside.Exists(close => ChangeError(close, others) < LargestRoundingError)
        )
        {
            return true;
        }

        return bar.HasSteadyRange(sample) && HasLesserWitness(bar, others, role);
    }

    private bool HasLesserWitness(PriceBar bar, List<int> others, InputRole role)
    {
        var isDecisive = sample.Count >= DecisiveSteps && role != InputRole.State;
        var hasVolume = others.Exists(other => IsVolume(other, bar.Inside[0]));

        // Providers head their quotes with words, and put the high beside the low.
        var isAlone =
            role == InputRole.State ? others.Count == 0 : !others.Exists(other => IsAnotherPrice(other, bar.Inside[0]));
        var hasWords = !bar.Columns.All(column => LooksLikeTicker(heading(column)));
        var isLaidOutAsQuotes = isAlone && hasWords && bar.HasBoundsSideBySide;
        if (!bar.HasOpenAndClose(sample))
        {
            return isDecisive && (isLaidOutAsQuotes || (hasVolume && bar.HasBoundsSideBySide));
        }

        var opensAtClose = sample.Count >= DecisiveSteps / 2 && ByOpening(bar.Inside) is not null;
        return isDecisive
            || (columns.Count <= MostColumnsOfShortQuotes && (hasVolume || opensAtClose || isLaidOutAsQuotes));
    }

    /// <summary>A close beside an open or a volume, with no high and low.</summary>
    private FoundClose? WithoutBar(bool isLong)
    {
        var prices = columns.FindAll(column => sample[column].CouldBePrices);
        var candidates = prices.FindAll(column => IsCloseWord(column) || IsPriceWord(column));
        if (
            candidates.Count == 0
            && isLong
            && prices is [var first, var second]
            && PriceBar.AreTied(sample[first], sample[second])
        )
        {
            candidates = prices;
        }

        if (candidates.Count == 0 || columns.Count == 1)
        {
            return null;
        }

        // Several closes are those of several stocks, unless one is adjusted.
        var close = Among(candidates, columns, boundsStart: -1);
        var isOneStock = columns.TrueForAll(other =>
            other == close.Column
            || QuoteWords.IsAdjusted(heading(other)) != QuoteWords.IsAdjusted(heading(close.Column))
            || (!IsAnotherPrice(other, close.Column) && !(IsCloseWord(other) && IsCloseWord(close.Column)))
        );
        return isOneStock ? WithAdjustment(close) : null;
    }

    private FoundClose Among(List<int> candidates, List<int> quotes, int boundsStart)
    {
        var current = candidates.FindAll(column =>
            !QuoteWords.IsOpen(heading(column)) && !QuoteWords.IsPrevious(heading(column))
        );
        current = current.Count > 0 ? current : candidates;
        var named = current
            .Where(IsCloseWord)
            .Concat(current.Where(IsPriceWord))
            .OrderBy(column => QuoteWords.IsAdjusted(heading(column)));
        if (named.Concat(current.Count == 1 ? current : []).ToList() is [var close, ..])
        {
            return new FoundClose(close, quotes, "the close");
        }

        var others = columns.Except(candidates).ToList();
        var byChange = current.OrderBy(column => ChangeError(column, others)).ToList();
        var error = ChangeError(byChange[0], others);
        if (error < LargestRoundingError && 1.5 * error < ChangeError(byChange[1], others))
        {
            return new FoundClose(byChange[0], quotes, "the close, as another column gives its changes");
        }

        if (ByOpening(current) is { } opened)
        {
            return new FoundClose(opened, quotes, "the close, as the next date opens near it");
        }

        // The usual orders are open-high-low-close, high-low-open-close, and Investing.com's close-open-high-low.
        var after = current.FindAll(column => column > boundsStart);
        var byPlace = after.Count == current.Count ? after[1] : after.FirstOrDefault(current[0]);
        return new FoundClose(byPlace, quotes, Reason: null);
    }

    /// <summary>
    /// From a close to the next open is one night. From an open to the next close are two days and a night, so that gap
    /// is the wider by 1.7 or more.
    /// </summary>
    private int? ByOpening(List<int> candidates)
    {
        var pairs = candidates.SelectMany(
            open => candidates.Where(close => close != open),
            (open, close) => new { open, close }
        );
        var nearest = pairs.MinBy(pair => sample[pair.open].GapToPrevious(sample[pair.close]))!;
        var opens = sample[nearest.open];
        var closes = sample[nearest.close];
        var night = opens.GapToPrevious(closes);
        return 4 * night < 3 * closes.GapToPrevious(opens) && night < 2 * opens.GapTo(closes) && night < closes.Move
            ? nearest.close
            : null;
    }

    /// <summary>An adjusted close keeps its ratio to the close from one dividend or split to the next.</summary>
    private FoundClose WithAdjustment(FoundClose found)
    {
        var close = sample[found.Column];
        double Drift(int column)
        {
            var other = sample[column];
            var changes = Enumerable
                .Range(0, sample.Count)
                .Select(step =>
                    Math.Abs(
                        other.LogAfter[step] - other.LogBefore[step] - close.LogAfter[step] + close.LogBefore[step]
                    )
                )
                .Where(double.IsFinite)
                .Order()
                .ToList();
            return changes.Count == 0 ? double.PositiveInfinity : changes[changes.Count / 2];
        }

        // So do a market value and a price-earnings ratio, but they do not end at the close.
        bool EndsAtClose(int column) =>
            !found.Quotes.Contains(column)
            && sample[column].After[0] == close.After[0]
            && sample[column].GapTo(close) > 0;
        var adjusted = columns
            .Where(column =>
                column != found.Column && !QuoteWords.IsOpen(heading(column)) && !QuoteWords.IsPrevious(heading(column))
            )
            .Where(column =>
                (QuoteWords.IsAdjusted(heading(column)) || EndsAtClose(column)) && Drift(column) < close.Move / 10
            )
            .OrderByDescending(IsCloseWord)
            .ThenBy(Drift)
            .ToList();
        return adjusted is [var best, ..] ? new FoundClose(best, [.. found.Quotes, best], "the adjusted close") : found;
    }

    private double ChangeError(int price, List<int> others) =>
        others
            .Select(other => sample[other].ErrorAsChangeOf(sample[price]))
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();

    private bool IsVolume(int column, int close) =>
        !IsAnotherPrice(column, close)
        && sample[column].After.Any(value => value >= SmallestVolume)
        && Array.TrueForAll(sample[column].After, value =>
            double.IsNaN(value) || (value >= 0 && double.IsInteger(value))
        );

    /// <summary>Whether the column moves as a price does, and not beside this one.</summary>
    private bool IsAnotherPrice(int column, int close) =>
        !Headings.Is(heading(column), Headings.Turnover)
        && sample[column].CouldBePrices
        && 20 * sample[column].Move > sample[close].Move
        && !PriceBar.AreTied(sample[column], sample[close]);
}
