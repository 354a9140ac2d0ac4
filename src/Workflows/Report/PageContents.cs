using System.Globalization;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Preparation;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>What a page is asked to show.</summary>
/// <param name="Institutions">
/// The only ones to draw in full; null for as many as fit. Rankings always cover all.
/// </param>
/// <param name="AsOf">The date whose ranking leads; null for the run's own choice.</param>
internal sealed record PageFocus(IReadOnlyCollection<string>? Institutions = null, DateOnly? AsOf = null);

/// <summary>Reads a finished folder into shelves that together fit the room in the page.</summary>
internal sealed class PageContents
{
    // A packed row takes a little more than this of the page, unless its values repeat.
    private const int LeastBytesAMeasure = 24;
    private const int LeastBytesAForecast = 8;

    // A large network has hundreds of thousands of slices, each too small to be worth packing.
    private const int MostSeriesSlices = 2000;

    private readonly List<Shelf> shelves = [];
    private readonly ResultFolder folder;
    private readonly IReadOnlyDictionary<string, PanelOutline> panels;
    private readonly PageFocus focus;
    private readonly long room;
    private readonly CancellationToken cancellation;
    private readonly RankedSlices ranked;
    private readonly Precedence precedence;

    private PageContents(
        ResultFolder folder,
        IReadOnlyDictionary<string, PanelOutline> panels,
        PageFocus focus,
        long room,
        CancellationToken cancellation
    )
    {
        this.folder = folder;
        this.panels = panels;
        this.focus = focus;
        this.room = room;
        this.cancellation = cancellation;
        ranked = new RankedSlices(folder, AsOf);
        precedence = new Precedence(folder, ranked);
    }

    private long RoomLeft => room - shelves.Sum(shelf => shelf.Size);

    private DateOnly? AsOf => focus.AsOf ?? folder.Record.AsOf;

    /// <param name="folder">The results.</param>
    /// <param name="panels">Their panels, by folder.</param>
    /// <param name="focus">What to show.</param>
    /// <param name="room">The bytes that the shelves may take.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InputException">A table is missing or damaged.</exception>
    public static IReadOnlyList<Shelf> Read(
        ResultFolder folder,
        IReadOnlyDictionary<string, PanelOutline> panels,
        PageFocus focus,
        long room,
        CancellationToken cancellation
    )
    {
        var contents = new PageContents(folder, panels, focus, room, cancellation);
        var tables = folder.Record.Kind.AllTables.ToList();
        if (tables.Contains(Tables.Forecasts))
        {
            contents.ReadBacktest();
        }
        else if (tables.Contains(Tables.Totals))
        {
            contents.ReadMonitor();
        }
        else
        {
            contents.ReadFit();
        }

        return contents.shelves;
    }

    private void ReadBacktest()
    {
        CopyStatuses(Excerpts.Backtest);
        Copy(Excerpts.DieboldMariano);
        Copy(Excerpts.FisslerHoga);
        var index = new SeriesIndex(folder, Tables.Forecasts, cancellation);
        CopySeries(Excerpts.Forecasts, index, ToDraw(Excerpts.Forecasts, index, LeastBytesAForecast, _ => true));
        var counted = (long)folder.Rows(Tables.Backtest).Sum(row => row.Value("forecasts"));
        CheckCount(
            Excerpts.Forecasts,
            index.Stretches.Sum(stretch => stretch.Rows),
            counted,
            folder.FileName(Tables.Backtest)
        );
    }

    private void ReadFit()
    {
        Copy(Excerpts.RankingOf(folder.Record));
        var rankings = shelves[^1].Slices.Select(slice => slice.Key).ToHashSet();
        if (AsOf is { } asOf)
        {
            var isStored = asOf == folder.Record.AsOf;
            CopyHistory(
                isStored ? folder.Rows(Tables.History) : DatedRanking.Rows(folder, panels, ranked, asOf, cancellation)
            );
        }

        Copy(Excerpts.Truth, copy => copy with { KeyOf = _ => new SliceKey(folder.Record.Scenarios[0].Name, "", "") });
        CopyStatuses(Excerpts.Fits);
        foreach (var excerpt in Excerpts.OfFit)
        {
            Copy(excerpt);
        }

        CopyMeasures(rankings);
    }

    private void ReadMonitor()
    {
        if (focus.AsOf is { } asOf && !folder.Rows(Tables.History).Any(row => row.Date("date") <= asOf))
        {
            throw Settings.RunOptions.AsOf.BadValue($"The monitor in {folder.Root} has no date as early as {asOf:O}.");
        }

        CopyHistory(folder.Rows(Tables.History));
        var rankings = shelves[^1].Slices.Select(slice => slice.Key with { Institution = "" }).ToHashSet();
        Copy(Excerpts.Totals);
        Copy(Excerpts.NextPeriod);
        CopyMeasures(rankings);
    }

    /// <summary>The years nearest the date that leads are kept first.</summary>
    private void CopyHistory(IEnumerable<TableReader> rows)
    {
        var leading = (AsOf ?? DateOnly.MaxValue).Year;
        Place? PlaceOf(SliceKey key)
        {
            var after = int.Parse(key.Institution, CultureInfo.InvariantCulture) - leading;
            var rank = after > 0 ? 2 * after : (-2 * after) + 1;
            return precedence.Of(key with { Institution = "" }) is { } place ? place with { Rank = rank } : null;
        }

        var copy = new TableCopy(PathOf(Excerpts.History), Excerpts.History.KeyOf, PlaceOf, _ => true);
        copy.Run(rows, NewShelf(Excerpts.History), cancellation);
    }

    private void CopyMeasures(HashSet<SliceKey> rankings)
    {
        var index = new SeriesIndex(folder, Tables.Measures, cancellation);
        var drawn = ToDraw(
            Excerpts.Measures,
            index,
            LeastBytesAMeasure,
            key => rankings.Contains(key with { Institution = "" })
        );
        CopyPanels(drawn, rankings);
        CopySeries(Excerpts.Measures, index, drawn);
        ranked.Check(index.Stretches);
    }

    /// <summary>The slices that have a chance of fitting, so that no time goes on reading the rest.</summary>
    private HashSet<SliceKey> ToDraw(Excerpt excerpt, SeriesIndex index, int bytesARow, Func<SliceKey, bool> isShown)
    {
        var candidates = index
            .Stretches.AggregateBy(stretch => excerpt.KeyOf(stretch.Key), 0L, (rows, stretch) => rows + stretch.Rows)
            .Where(slice => IsChosen(slice.Key) && isShown(slice.Key))
            .OrderBy(slice => precedence.Of(slice.Key));
        var left = RoomLeft;
        var fitting = candidates.TakeWhile(slice => (left -= slice.Value * bytesARow) >= 0).Take(MostSeriesSlices);
        return [.. (focus.Institutions is null ? fitting : candidates).Select(slice => slice.Key)];
    }

    private void CopySeries(Excerpt excerpt, SeriesIndex index, HashSet<SliceKey> drawn)
    {
        var shelf = NewShelf(excerpt);
        var copy = new TableCopy(index.Path, excerpt.KeyOf, precedence.Of, _ => true);
        var isDrawn = index.Stretches.ToLookup(stretch => drawn.Contains(excerpt.KeyOf(stretch.Key)));
        copy.Run(index.Rows([.. isDrawn[true]]), shelf, cancellation);
        foreach (var stretch in isDrawn[false])
        {
            var key = excerpt.KeyOf(stretch.Key);
            shelf.Admits(key, copy.Placed(key, stretch.RowsBefore + 1), wanted: false);
        }
    }

    private void CopyStatuses(Excerpt excerpt) =>
        CheckCount(excerpt, Copy(excerpt), folder.Record.Statuses.Values.Sum(), RunRecordFile.Name);

    /// <summary>Checks a table whose rows another file counts.</summary>
    private void CheckCount(Excerpt excerpt, long rows, long counted, string witness)
    {
        if (rows != counted)
        {
            throw TableReader.Damaged(PathOf(excerpt), $"it has {Words.Count(rows, "row")}, and {witness} counts {counted}.");
        }
    }

    private long Copy(Excerpt excerpt, Func<TableCopy, TableCopy>? adapt = null)
    {
        var copy = new TableCopy(PathOf(excerpt), excerpt.KeyOf, precedence.Of, IsChosen);
        return (adapt?.Invoke(copy) ?? copy).Run(folder.Rows(excerpt.Table), NewShelf(excerpt), cancellation);
    }

    private void CopyPanels(HashSet<SliceKey> drawn, HashSet<SliceKey> rankings)
    {
        // A panel also has the firms that the run did not ask for. Their rows go to a slice without a name, which is not wanted.
        TableCopy Of(string panel, string file, Func<SliceKey, bool> isWanted) =>
            new(
                folder.PathOfKept($"{panel}/{file}"),
                row => new SliceKey(panel, "", row.Text("institution") is var name && precedence.Knows(name) ? name : ""),
                key => precedence.InPanel(key),
                isWanted
            );

        // Returns are drawn only behind measures over time.
        var returns = NewShelf(Excerpts.Returns);
        var scenarios = folder.Record.Scenarios.ToLookup(scenario => scenario.Panel, scenario => scenario.Name);
        foreach (var panel in scenarios.Where(_ => !folder.Record.LastDateOnly))
        {
            var copy = Of(panel.Key, PreparedFiles.Returns, _ => true);
            var names = rankings
                .Concat(drawn)
                .Where(key => panel.Contains(key.Scenario))
                .Select(key => key.Subject)
                .Where(name => !panels[panel.Key].Builds(name))
                .Distinct();
            copy.Run(
                ReturnsColumn.Rows(PanelOutline.Rows(copy.Source), copy.Source, [.. names]),
                returns,
                cancellation
            );
        }

        var imputed = NewShelf(Excerpts.Imputed);
        foreach (var panel in
            panels.Keys.Where(panel => folder.Record.Files.Contains($"{panel}/{PreparedFiles.Imputed}")))
        {
            var copy = Of(panel, PreparedFiles.Imputed, key => key.Institution.Length > 0 && IsChosen(key));
            copy.Run(PanelOutline.Rows(copy.Source), imputed, cancellation);
        }
    }

    private Shelf NewShelf(Excerpt excerpt)
    {
        shelves.Add(new Shelf(excerpt, Math.Min((long)(excerpt.Share * room), RoomLeft)));
        return shelves[^1];
    }

    private bool IsChosen(SliceKey key) =>
        focus.Institutions is null || key.Institution.Length == 0 || focus.Institutions.Contains(key.Institution);

    private string PathOf(Excerpt excerpt) => folder.PathOfKept(folder.FileName(excerpt.Table));
}
