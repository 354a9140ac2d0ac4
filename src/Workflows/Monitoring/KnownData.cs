using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Preparation;

namespace CoVaR.Gpu.Workflows.Monitoring;

internal enum ColumnKind
{
    Return,
    Day,
    State,
    Firm,
    Size,
    Liabilities,
}

/// <summary>One series of a panel.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Owner">The institution that a firm variable or an amount belongs to; else "".</param>
/// <param name="Name">Its name.</param>
/// <param name="Values">Its values by period, or for <see cref="ColumnKind.Day"/> by day.</param>
internal sealed record KnownColumn(ColumnKind Kind, string Owner, string Name, double[] Values)
{
    public bool IsReturn() => Kind is ColumnKind.Return or ColumnKind.Day;

    public string Identity() => $"{Kind}\0{Owner}\0{Name}".ToUpperInvariant();

    /// <summary>How a message names it.</summary>
    public string Label() => Owner.Length > 0 ? $"{Name} of {Owner}" : Name;

    public Series ToSeries() => new(Name, Values);
}

/// <summary>
/// All that a monitor's rows were computed from, as one list of series that can be stored and compared.
/// </summary>
/// <param name="Dates">The periods.</param>
/// <param name="Days">The days, where the filters run on them; else none.</param>
/// <param name="IsKnownPerCent">Whether the returns are known to be in per cent.</param>
/// <param name="Columns">The series.</param>
internal sealed record KnownData(DateOnly[] Dates, DateOnly[] Days, bool IsKnownPerCent, KnownColumn[] Columns)
{
    public static KnownData Of(Panel panel)
    {
        static IEnumerable<KnownColumn> Listed(ColumnKind kind, string owner, params IEnumerable<Series> all) =>
            all.Select(series => new KnownColumn(kind, owner, series.Name, series.Data));

        return new KnownData(
            [.. panel.Dates],
            [.. panel.Days?.Dates ?? []],
            panel.IsKnownPerCent,
            [
                .. Listed(ColumnKind.Return, "", panel.Returns),
                .. Listed(ColumnKind.Day, "", panel.Days?.Returns ?? []),
                .. Listed(ColumnKind.State, "", panel.State),
                .. panel.Firm.SelectMany(own => Listed(ColumnKind.Firm, own.Key, own.Value)),
                .. panel.Sizes.SelectMany(own => Listed(ColumnKind.Size, own.Key, own.Value)),
                .. panel.Liabilities.SelectMany(own => Listed(ColumnKind.Liabilities, own.Key, own.Value)),
            ]
        );
    }

    public DateOnly[] DatesOf(ColumnKind kind) => kind == ColumnKind.Day ? Days : Dates;

    public IEnumerable<KnownColumn> All(ColumnKind kind) => Columns.Where(column => column.Kind == kind);

    /// <summary>
    /// The panel, with the regressors that an institution cannot use on these dates left out of its fits.
    /// </summary>
    public Panel ToPanel()
    {
        IEnumerable<Series> SeriesOf(ColumnKind kind) => All(kind).Select(column => column.ToSeries());
        Dictionary<string, Series> ByOwner(ColumnKind kind) =>
            All(kind).ToDictionary(column => column.Owner, column => column.ToSeries());

        var firm = All(ColumnKind.Firm)
            .GroupBy(column => column.Owner, column => column.ToSeries())
            .ToDictionary(own => own.Key, IReadOnlyList<Series> (own) => [.. own]);
        var whole = new Panel(Dates, SeriesOf(ColumnKind.Return), SeriesOf(ColumnKind.State), firm);
        var lean = IdleRegressors.LeaveOut(whole, new Remarks());
        return new Panel(lean.Dates, lean.Returns, lean.State, lean.Firm)
        {
            LeftOut = lean.LeftOut,
            Days = Days.Length > 0 ? new Panel(Days, SeriesOf(ColumnKind.Day)) : null,
            Sizes = ByOwner(ColumnKind.Size),
            Liabilities = ByOwner(ColumnKind.Liabilities),
            IsKnownPerCent = IsKnownPerCent,
        };
    }
}
