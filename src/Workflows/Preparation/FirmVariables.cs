using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>Puts each institution's own variables on the panel's dates: dense ones as they are, sparse ones imputed.</summary>
internal sealed record FirmVariables(Dictionary<string, IReadOnlyList<Series>> ByInstitution, IReadOnlyList<ImputedSeries> Imputed)
{
    public static FirmVariables Build(List<DatedSeries> given, VariablePlan plan, ReturnTable returns, Range range, Imputer imputer, Remarks remarks)
    {
        if (plan.Kept.Count == 0)
        {
            return new FirmVariables([], []);
        }

        var calendar = returns.Calendar;
        var dates = calendar.Dates[range];
        var reported = Reported(given, plan, returns, dates, remarks);
        var imputed = imputer.Fill([.. reported.Where(series => IsSparse(series, calendar)).Select(series => series.Observed())], dates, remarks);
        var imputedByInstitution = imputed.ToLookup(series => series.Institution);
        Series OnDates(DatedSeries series) =>
            new(
                series.Name,
                imputedByInstitution[series.Institution!].FirstOrDefault(filled => filled.Variable == series.Name) is { } filled
                    ? Means(filled, dates)
                    : calendar.LastValues(series)[range]
            );
        var byInstitution = reported
            .GroupBy(series => series.Institution!)
            .ToDictionary(own => own.Key, own => (IReadOnlyList<Series>)[.. own.Select(OnDates)]);
        return new FirmVariables(byInstitution, imputed);
    }

    /// <summary>Warns of the dates that the panel's firm variables cost.</summary>
    public static void WarnOfLostDates(Panel panel, Remarks remarks)
    {
        int Lost(Series own) => panel.Firm.TryGetValue(own.Name, out var variables) ? DatesLost(own.Data, variables) : 0;
        remarks.WarnAbout("firm-values-missing", panel.Returns.Where(own => Lost(own) > 0).Select(own => $"{own.Name} on {Lost(own)}"), counts =>
            $"Firm variables are missing on some dates that have a return, which the fits leave out: {counts}."
        );
    }

    /// <summary>The kept variables, given or derived, of each institution that has returns, on the dates of its own rows.</summary>
    private static List<DatedSeries> Reported(
        List<DatedSeries> given,
        VariablePlan plan,
        ReturnTable returns,
        DateOnly[] panelDates,
        Remarks remarks
    )
    {
        var (source, calendar) = (given[0].Source, returns.Calendar);
        var byInstitution = given.ToLookup(series => series.Institution!, Panel.NameComparer);
        var givenNames = given.Select(series => series.Name).Distinct(Panel.NameComparer).ToList();
        CheckInstitutions(source, byInstitution, [.. returns.Columns.Select(column => column.Name)], remarks);
        var (reported, ended) = (new List<DatedSeries>(), new List<string>());
        var undefined = plan.Derivations.Select(_ => new List<string>()).ToList();
        var signChanges = plan.Derivations.Select(_ => new List<string>()).ToList();
        var size = 0L;
        foreach (var own in returns.Columns.Where(column => byInstitution.Contains(column.Name)))
        {
            var dates = SeriesJoin.AllDates(byInstitution[own.Name], withValue: false);
            size += ((long)calendar.Dates.Length * plan.Kept.Count) + ((long)dates.Length * givenNames.Count);
            InputLimits.Check("The firm variables joined by date", size, InputLimits.Cells, "values");
            var lastReturn = Array.FindLastIndex(own.Data, value => !double.IsNaN(value));
            var columns = givenNames.ToDictionary(name => name, _ => Array.ConvertAll(dates, _ => double.NaN), Panel.NameComparer);
            foreach (var series in byInstitution[own.Name])
            {
                var values = columns[series.Name] = series.On(dates).Values;
                if (
                    lastReturn >= 0
                    && lastReturn + 1 < own.Data.Length
                    && IsSparse(series, calendar)
                    && DropZerosAfter(calendar.Dates[lastReturn], dates, values)
                )
                {
                    ended.Add(own.Name);
                }
            }

            for (var i = 0; i < undefined.Count; i++)
            {
                var formula = plan.Derivations[i].Formula;
                if (SignChanges.In(formula, columns, dates, panelDates[0], panelDates[^1]) is { } negative)
                {
                    signChanges[i].Add($"for {own.Name} ({negative})");
                }

                undefined[i].AddRange(plan.Derivations[i].AddTo(columns, dates).Select(date => $"{own.Name} on {date:O}"));
            }

            reported.AddRange(plan.Kept.Select(name => new DatedSeries(name, source, dates, columns[name]) { Institution = own.Name }));
        }

        remarks.NoteAbout("zeros-after-end", ended.Distinct(), names => $"Took as missing the zeros reported after the last return of {names}.");
        for (var i = 0; i < undefined.Count; i++)
        {
            plan.Derivations[i].WarnOfUndefined(undefined[i], remarks);
            plan.Derivations[i].WarnOfSignChanges(signChanges[i], remarks);
        }

        return reported;
    }

    private static double[] Means(ImputedSeries imputed, DateOnly[] dates)
    {
        var means = imputed.Points.ToDictionary(point => point.Date, point => point.Mean);
        return Array.ConvertAll(dates, date => means.GetValueOrDefault(date, double.NaN));
    }

    private static void CheckInstitutions(string source, ILookup<string, DatedSeries> byInstitution, List<string> withReturns, Remarks remarks)
    {
        var inFile = byInstitution.Select(own => own.Key).ToList();
        var without = withReturns.FindAll(name => !byInstitution.Contains(name));
        InputException.Unless(
            without.Count < withReturns.Count,
            "firm-names-differ",
            $"{source}: none of its institutions ({Words.Few(inFile)}) is among the returns "
                + $"({Words.Few(withReturns)}). The names must match.",
            "firm"
        );
        remarks.NoteAbout("firm-without-returns", inFile.Except(withReturns, Panel.NameComparer), names => $"{source}: left out {names}, with no returns.");

        // One series without a balance sheet is normally the index.
        if (without.Count > 0)
        {
            var kind = without.Count == 1 ? NoticeKind.Note : NoticeKind.Warning;
            var message = $"{source} has no rows for {Words.Few(without)}, so no firm variables are used there.";
            remarks.All.Add(new Notice(kind, "no-firm-rows", message));
        }
    }

    /// <summary>
    /// Values further apart than the panel's dates. A lone value among rows for every date is dense, so that a prepared file is never
    /// filled again.
    /// </summary>
    private static bool IsSparse(DatedSeries series, Calendar calendar) =>
        series.Observed().Dates switch
        {
            [] => false,
            [_] => series.Dates.Length == 1 ? calendar.Dates.Length > 1 : Spacing.IsCoarser(Spacing.Of(series.Dates), calendar.Step),
            var observed => Spacing.IsCoarser(Spacing.Of(observed), calendar.Step),
        };

    /// <summary>Some providers go on reporting zeros for a failed firm. A spline through them would drag down its last real quarters.</summary>
    private static bool DropZerosAfter(DateOnly lastReturn, DateOnly[] dates, double[] values)
    {
        var dropped = false;
        for (var t = dates.Length - 1; t >= 0 && dates[t] > lastReturn && values[t] is 0 or double.NaN; t--)
        {
            (dropped, values[t]) = (dropped || values[t] == 0, double.NaN);
        }

        return dropped;
    }

    private static int DatesLost(double[] returns, IReadOnlyList<Series> variables) =>
        Enumerable.Range(0, returns.Length).Count(t => !double.IsNaN(returns[t]) && variables.Any(series => double.IsNaN(series.Data[t])));
}
