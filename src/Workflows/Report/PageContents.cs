using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Preparation;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>Reads a finished folder into shelves that together fit the room in the page.</summary>
internal sealed class PageContents
{
    // A packed row of measures takes about 20 bytes.
    private const int LeastBytesARow = 16;

    private readonly List<Shelf> shelves = [];
    private readonly ResultFolder folder;
    private readonly IReadOnlyCollection<string>? chosen;
    private readonly long room;
    private readonly CancellationToken cancellation;
    private readonly RankedSlices ranked;
    private readonly Precedence precedence;

    private PageContents(ResultFolder folder, IReadOnlyCollection<string>? chosen, long room, CancellationToken cancellation)
    {
        this.folder = folder;
        this.chosen = chosen;
        this.room = room;
        this.cancellation = cancellation;
        ranked = new RankedSlices(folder);
        precedence = new Precedence(folder, ranked);
    }

    private long RoomLeft => room - shelves.Sum(shelf => shelf.Size);

    /// <param name="folder">The results.</param>
    /// <param name="chosen">The only institutions whose details are wanted; null for as many as fit. Rankings always cover all.</param>
    /// <param name="room">The bytes that the shelves may take.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InputException">A table is missing or damaged.</exception>
    public static IReadOnlyList<Shelf> Read(ResultFolder folder, IReadOnlyCollection<string>? chosen, long room, CancellationToken cancellation)
    {
        var contents = new PageContents(folder, chosen, room, cancellation);
        var tables = folder.Record.Kind.Joined;
        if (tables.Contains(Tables.Forecasts))
        {
            contents.ReadBacktest();
        }

        if (tables.Contains(Tables.Measures))
        {
            contents.ReadFit();
        }

        return contents.shelves;
    }

    private void ReadBacktest()
    {
        CopyStatuses(Excerpts.Backtest);
        Copy(Excerpts.DieboldMariano);
        CopyCounted(Excerpts.Forecasts, (long)folder.Rows(Tables.Backtest).Sum(row => row.Value("forecasts")), folder.FileName(Tables.Backtest));
    }

    private void ReadFit()
    {
        Copy(Excerpts.Ranking);
        var rankings = shelves[^1].Slices.Select(slice => slice.Key).ToHashSet();
        Copy(Excerpts.Truth, copy => copy with { KeyOf = _ => new SliceKey(folder.Record.Scenarios[0].Name, "", "") });
        CopyStatuses(Excerpts.Fits);
        foreach (var excerpt in Excerpts.OfFit)
        {
            Copy(excerpt);
        }

        var drawn = ToDraw(rankings);
        CopyPanels(drawn, rankings);
        Copy(Excerpts.Measures, copy => copy with
        {
            KeyOf = row =>
                {
                    var key = copy.KeyOf(row);
                    ranked.Meet(key, row);
                    return key;
                },
            IsWanted = drawn.Contains
        });
        ranked.CheckAllMet();
    }

    /// <summary>The slices of measures that have a chance of fitting, so that no time goes on packing the rest.</summary>
    private HashSet<SliceKey> ToDraw(HashSet<SliceKey> rankings)
    {
        var dates = new Dictionary<string, long>();
        foreach (var panel in folder.Record.Scenarios.GroupBy(scenario => scenario.Panel))
        {
            var count = folder.Record.LastDateOnly ? 1 : PanelRows(panel.Key, PreparedFiles.Returns).LongCount();
            foreach (var scenario in panel)
            {
                dates[scenario.Name] = count;
            }
        }

        var rows = 0L;
        var candidates = ranked.Keys.Where(key => IsChosen(key) && rankings.Contains(key with { Institution = "" })).OrderBy(precedence.Of);
        return
        [
            .. candidates.TakeWhile(key => chosen is not null || (rows += ranked.RowsADate(key) * dates[key.Scenario]) * LeastBytesARow <= RoomLeft),
        ];
    }

    private void CopyStatuses(Excerpt excerpt) => CopyCounted(excerpt, folder.Record.Statuses.Values.Sum(), RunRecordFile.Name);

    /// <summary>Copies a table whose rows another file counts.</summary>
    private void CopyCounted(Excerpt excerpt, long counted, string witness)
    {
        var rows = Copy(excerpt);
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

        var panels = folder.Record.Scenarios.ToLookup(scenario => scenario.Panel, scenario => scenario.Name);
        var returns = NewShelf(Excerpts.Returns);
        foreach (var panel in panels)
        {
            var copy = Of(panel.Key, PreparedFiles.Returns, _ => true);
            var names = rankings
                .Concat(folder.Record.LastDateOnly ? [] : drawn)
                .Where(key => panel.Contains(key.Scenario))
                .Select(key => key.Subject)
                .Distinct();
            copy.Run(ReturnsColumn.Rows(PanelRows(panel.Key, PreparedFiles.Returns), copy.Source, [.. names]), returns, cancellation);
        }

        var imputed = NewShelf(Excerpts.Imputed);
        foreach (var panel in panels.Select(panel => panel.Key).Where(panel => folder.Record.Files.Contains($"{panel}/{PreparedFiles.Imputed}")))
        {
            Of(panel, PreparedFiles.Imputed, key => key.Institution.Length > 0 && IsChosen(key))
                .Run(PanelRows(panel, PreparedFiles.Imputed), imputed, cancellation);
        }
    }

    private IEnumerable<TableReader> PanelRows(string panel, string file)
    {
        var path = folder.PathOfKept($"{panel}/{file}");
        return TableReader.Rows(() => File.OpenRead(path), TableFormat.Csv, path);
    }

    private Shelf NewShelf(Excerpt excerpt)
    {
        shelves.Add(new Shelf(excerpt, Math.Min((long)(excerpt.Share * room), RoomLeft)));
        return shelves[^1];
    }

    private bool IsChosen(SliceKey key) => chosen is null || key.Institution.Length == 0 || chosen.Contains(key.Institution);

    private string PathOf(Excerpt excerpt) => folder.PathOfKept(folder.FileName(excerpt.Table));
}
