using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>From files to the panel that is fitted.</summary>
internal static class PanelLoader
{
    /// <summary>Reads, joins, resamples, derives, imputes and cuts.</summary>
    /// <param name="settings">The files and what to do with them.</param>
    /// <param name="forecasting">Whether no value may depend on a later date, as in a backtest.</param>
    /// <param name="cache">Shared between loads of the same files under other settings.</param>
    /// <param name="threads">For the splines, which are the only slow step. Null is all cores.</param>
    public static PreparedPanel Load(InputSettings settings, bool forecasting = false, InputCache? cache = null, int? threads = null)
    {
        cache ??= new InputCache();
        var imputer = new Imputer(settings, forecasting, cache, threads ?? Environment.ProcessorCount);
        var remarks = new Remarks();
        var files = new List<InputFile>();
        List<DatedSeries> Read(InputRole role, IEnumerable<string> paths) =>
            [
                .. paths.SelectMany(path =>
                {
                    var option = InputOptions.All.Single(known => known.Name == Words.Of(role));
                    var file = cache.Get((path, role, settings.Hints), () => option.AnswerFor(() => DataFile.Read(path, role, settings.Hints)));
                    files.Add(file.Identity);
                    remarks.All.AddRange(file.Remarks.All);
                    return file.Series;
                }),
            ];

        var returns =
            settings.Prices.Count > 0
                ? ReturnTable.FromPrices(SeriesJoin.ByName(Read(InputRole.Prices, settings.Prices), remarks), settings, remarks)
                : ReturnTable.FromReturns(SeriesJoin.ByName(Read(InputRole.Returns, settings.Returns), remarks), settings, remarks);
        var givenState = SeriesJoin.ByName(Read(InputRole.State, settings.State), remarks);
        var givenFirm = Read(InputRole.Firm, settings.Firm is null ? [] : [settings.Firm]);
        var plan = RegressorPlan.Of(givenState.Select(series => series.Name), givenFirm.Select(series => series.Name), settings);

        var range = Cut(returns, settings);
        var dates = returns.Calendar.Dates[range];
        var series = returns.Columns.Select(column => new Series(column.Name, column.Data[range])).ToList();
        var empty = series.FindAll(one => !one.Data.AsSpan().ContainsAnyExcept(double.NaN));
        InputException.Unless(
            empty.Count < series.Count,
            $"{Words.Few(settings.Prices.Concat(settings.Returns))}: there are no returns from {dates[0]:O} to {dates[^1]:O}."
        );
        remarks.WarnAbout("no-returns", empty.Select(one => one.Name), names => $"There are no returns of {names} from {dates[0]:O} to {dates[^1]:O}.");

        var state = StateVariables.Build(givenState, plan.State, returns.Calendar, range, remarks);
        var firm = FirmVariables.Build(givenFirm, plan.Firm, returns, range, imputer, remarks);
        return new PreparedPanel(new Panel(dates, series, state, firm.ByInstitution), remarks.All, files, firm.Imputed);
    }

    /// <summary>The periods whose labels lie from --from to --to.</summary>
    private static Range Cut(ReturnTable returns, InputSettings settings)
    {
        var dates = returns.Calendar.Dates;
        var first = Array.FindIndex(dates, returns.FirstReturn, date => !(date < settings.From));
        var last = Array.FindLastIndex(dates, date => !(date > settings.To));
        InputException.Unless(
            first >= 0 && first <= last,
            $"--from and --to leave no dates: the returns run from {dates[returns.FirstReturn]:O} to {dates[^1]:O}."
        );
        return first..(last + 1);
    }
}
