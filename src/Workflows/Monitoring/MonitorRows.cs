using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Running;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Workflows.Monitoring;

/// <summary>A window under its scenario.</summary>
/// <param name="Key">Its series.</param>
/// <param name="Window">What it found.</param>
/// <param name="IsNew">Whether the folder has yet to list the window itself, and not only some of its dates.</param>
/// <param name="LastDate">The panel's last date. A later one is the coming period.</param>
internal sealed record ListedWindow(RowKey Key, MonitoredWindow Window, bool IsNew, DateOnly LastDate);

/// <summary>Writes one institution's rows of a monitor's tables.</summary>
internal static class MonitorRows
{
    /// <summary>Takes the windows by series, oldest first.</summary>
    public static void Add(Part part, IReadOnlyList<ListedWindow> windows)
    {
        var readings = windows.SelectMany(ReadingsOf).ToLookup(reading => reading.Date <= reading.Listed.LastDate);
        part.Add(Tables.Measures, readings[true], WriteMeasure);
        part.Add(MonitorTables.Errors, readings[true], WriteError);
        part.Add(Tables.NextPeriod, readings[false], WriteMeasure);
        part.Add(MonitorTables.Notices, windows.SelectMany(RemarksOf), WriteRemark);

        // A part with no table would not count as whole.
        part.Add(MonitorTables.Windows, [windows], (table, all) =>
        {
            foreach (var listed in all.Where(listed => listed.IsNew))
            {
                WriteWindow(table, listed);
            }
        });
    }

    private static IEnumerable<Reading> ReadingsOf(ListedWindow listed)
    {
        var byMeasure = listed.Window.Series?.ByMeasure.AsEnumerable() ?? [];
        return byMeasure
            .SelectMany(own =>
                own.Value.Dates.Zip(own.Value.ByDate, (date, value) => new Reading(listed, date, own.Key, value))
            )
            .OrderBy(reading => reading.Date);
    }

    private static IEnumerable<Remark> RemarksOf(ListedWindow listed)
    {
        var window = listed.Window;
        var fits = listed.IsNew && !IsEarly(window) ? window.Fits : [];
        var onFits = fits.SelectMany(
            fit => fit.Notices,
            (fit, notice) => new Remark(listed.Key, window.First, Words.Of(fit.Equation), notice)
        );
        var onDates = (window.Series?.Doubts ?? [])
            .GroupBy(doubt => doubt.Date)
            .OrderBy(doubts => doubts.Key)
            .SelectMany(Doubt.Gather, (doubts, notice) => new Remark(listed.Key, doubts.Key, "", notice));
        return onFits.Concat(onDates);
    }

    /// <summary>
    /// A window whose data are too few is no fault: an institution that lists late must wait for them.
    /// </summary>
    private static bool IsEarly(MonitoredWindow window) =>
        window.Fits.Any(fit => fit.Notices is [{ Code: DataChecks.TooShortCode }, ..]);

    private static void WriteMeasure(TableWriter table, Reading reading) =>
        table.Key(reading.Listed.Key).Date(reading.Date).Text(reading.Measure).Estimate(reading.Value).EndRow();

    private static void WriteError(TableWriter table, Reading reading) =>
        table
            .Text(Words.Of(reading.Listed.Window.Series!.Converged ? FitStatus.Ok : FitStatus.Unconverged))
            .Number(reading.Value.SharedSd)
            .EndRow();

    private static void WriteRemark(TableWriter table, Remark remark) =>
        table
            .Key(remark.Key)
            .Date(remark.Date)
            .Text(remark.Equation)
            .Text(remark.Notice.Code)
            .Text(remark.Notice.Message)
            .EndRow();

    private static void WriteWindow(TableWriter table, ListedWindow listed)
    {
        var window = listed.Window;
        var worst = window.Fits.MaxBy(fit => fit.Status)!;
        var covar = window.Fits.First(fit => fit.Equation == Equation.Covar);
        table.Key(listed.Key).Date(window.First).Date(window.Vintage).Count(covar.Observations);
        if (IsEarly(window))
        {
            table.Empty().Text(MonitorTables.Early).Empty();
        }
        else if (worst.Status == FitStatus.Ok)
        {
            table.Empty().Text(Words.Of(worst.Status)).Empty();
        }
        else
        {
            table.Text(Words.Of(worst.Equation)).Text(Words.Of(worst.Status)).Text(worst.Message);
        }

        table.EndRow();
    }

    private sealed record Reading(ListedWindow Listed, DateOnly Date, string Measure, Estimate Value);

    private sealed record Remark(RowKey Key, DateOnly Date, string Equation, Notice Notice);
}
