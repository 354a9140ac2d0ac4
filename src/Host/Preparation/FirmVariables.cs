using CoVaR.Gpu.Host.Input;

namespace CoVaR.Gpu.Host.Preparation;

/// <summary>Puts each institution's own variables on the panel's dates: dense ones as they are, sparse ones imputed.</summary>
internal sealed record FirmVariables(Dictionary<string, IReadOnlyList<Series>> ByInstitution, List<ImputedSeries> Imputed)
{
    public static FirmVariables Build(
        IReadOnlyList<DatedSeries> given, VariablePlan plan, ReturnTable returns, Range range, Imputer imputer, Remarks remarks)
    {
        var result = new FirmVariables(new(Panel.NameComparer), []);
        if (plan.Kept.Count == 0)
        {
            return result;
        }

        var calendar = returns.Calendar;
        var dates = calendar.Dates[range];
        var byInstitution = given.ToLookup(series => series.Institution!, Panel.NameComparer);
        CheckInstitutions(given[0].Source, byInstitution, [.. returns.Columns.Select(column => column.Name)], remarks);
        InputLimits.Check("The firm variables joined by date", (long)calendar.Dates.Length * plan.Kept.Count * byInstitution.Count, InputLimits.Cells, "values");
        var givenNames = given.Select(series => series.Name).Distinct(Panel.NameComparer).ToList();
        List<string> incomplete = [], ended = [];
        var undefined = plan.Derivations.Select(_ => new List<string>()).ToList();
        foreach (var column in returns.Columns.Where(column => byInstitution.Contains(column.Name)))
        {
            var (institution, ownReturns) = (column.Name, column.Data);
            var ownDates = SeriesJoin.AllDates(byInstitution[institution], withValue: false);
            var lastReturn = Array.FindLastIndex(ownReturns, value => !double.IsNaN(value));
            var columns = new Dictionary<string, double[]>(Panel.NameComparer);
            foreach (var name in givenNames)
            {
                var series = byInstitution[institution].FirstOrDefault(own => Panel.NameComparer.Equals(own.Name, name));
                columns[name] = series is null ? Array.ConvertAll(ownDates, _ => double.NaN) : new Calendar(ownDates, 1).LastValues(series);
                if (series is not null && lastReturn >= 0 && lastReturn + 1 < ownReturns.Length && IsSparse(series, calendar) && DropZerosAfter(calendar.Dates[lastReturn], ownDates, columns[name]))
                {
                    ended.Add(institution);
                }
            }

            foreach (var (derivation, places) in plan.Derivations.Zip(undefined))
            {
                places.AddRange(derivation.AddTo(columns, ownDates).Select(date => $"{institution} on {date:O}"));
            }

            var variables = new List<Series>();
            foreach (var series in plan.Kept.Select(name => new DatedSeries(name, given[0].Source, ownDates, columns[name]) { Institution = institution }))
            {
                if (IsSparse(series, calendar))
                {
                    var (values, imputed) = imputer.Fill(series.Observed(), dates);
                    variables.Add(new Series(series.Name, values));
                    result.Imputed.Add(imputed);
                }
                else
                {
                    variables.Add(new Series(series.Name, calendar.LastValues(series)[range]));
                }
            }

            result.ByInstitution[institution] = variables;
            if (DatesLost(ownReturns[range], variables) is > 0 and var lost)
            {
                incomplete.Add($"{institution} on {lost}");
            }
        }

        foreach (var (derivation, places) in plan.Derivations.Zip(undefined))
        {
            derivation.WarnOfUndefined(places, remarks);
        }

        remarks.NoteAbout(ended.Distinct(), names => $"Took the zeros that {names} reports after its last return as missing.");
        imputer.Describe(result.Imputed, remarks);
        remarks.WarnAbout(incomplete, counts => $"Firm variables are missing on some dates that have a return, which the fits leave out: {counts}.");
        return result;
    }

    private static void CheckInstitutions(string source, ILookup<string, DatedSeries> byInstitution, List<string> withReturns, Remarks remarks)
    {
        var inFile = byInstitution.Select(own => own.Key).ToList();
        var without = withReturns.FindAll(name => !byInstitution.Contains(name));
        InputException.Unless(
            without.Count < withReturns.Count,
            $"{source}: none of its institutions ({Remarks.Some(inFile)}) is among the returns ({Remarks.Some(withReturns)}). The names must match.");
        remarks.NoteAbout(inFile.Except(withReturns, Panel.NameComparer), names => $"{source}: left out {names}, with no returns.");

        // One series without a balance sheet is normally the index.
        if (without.Count > 0)
        {
            (without.Count == 1 ? remarks.Notes : remarks.Warnings).Add($"{source} has no rows for {Remarks.Some(without)}, so no firm variables are used there.");
        }
    }

    /// <summary>Values further apart than the panel's dates. A lone value among rows for every date is dense, so that a prepared file is never filled again.</summary>
    private static bool IsSparse(DatedSeries series, Calendar calendar) => series.Observed().Dates switch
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

    private static int DatesLost(double[] returns, List<Series> variables) =>
        Enumerable.Range(0, returns.Length).Count(t => !double.IsNaN(returns[t]) && variables.Exists(series => double.IsNaN(series.Data[t])));
}
