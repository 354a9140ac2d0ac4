using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Options;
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
    public static PreparedPanel Load(
        InputSettings settings,
        bool forecasting = false,
        InputCache? cache = null,
        int? threads = null
    )
    {
        cache ??= new InputCache();
        var imputer = new Imputer(settings, forecasting, cache, threads ?? Environment.ProcessorCount);
        var remarks = new Remarks();
        var read = GivenSeries.Read(settings.PathsOf, HintsOf(settings), cache, remarks);
        InputException.Unless(
            read.HasDates || settings.Frequency is null,
            "undated-files",
            "The files have no dates, so their rows cannot be resampled. Leave out --frequency, or add a "
                + "column of dates.",
            "frequency"
        );

        var role = settings.Prices.Count > 0 ? InputRole.Prices : InputRole.Returns;
        var paths = settings.PathsOf(role);
        var given = SeriesJoin.ByName(
            read.Returns.GroupBy(one => one.Source).SelectMany(file => Mend([.. file], role, remarks)),
            remarks
        );
        var givenState = SeriesJoin.ByName(read.State, remarks);
        var givenFirm = SeriesJoin.ByInstitutionAndName(read.Firm);
        var plan = RegressorPlan.Of(
            givenState.Select(series => series.Name),
            givenFirm.Select(series => series.Name),
            settings
        );

        List<DatedSeries> regressors =
        [
            .. plan.State.Kept.Count > 0 ? givenState : [],
            .. plan.FirmWithAmounts.Kept.Count > 0 ? givenFirm : [],
        ];
        ShiftedDates.Check(given.Concat(regressors.Where(one => one.Institution is null)), remarks);
        settings = settings with
        {
            Frequency = settings.Frequency ?? PeriodLabels.Reconcile(given, regressors, remarks),
        };
        var returns =
            role == InputRole.Prices
                ? ReturnTable.FromPrices(given, settings, remarks)
                : ReturnTable.FromReturns(given, settings, remarks);

        var range = Cut(returns, settings);
        var dates = returns.Calendar.Dates[range];
        var series = ReturnsIn(range, returns, Words.Few(paths), remarks);
        var state = StateVariables.Build(givenState, plan.State, returns.Calendar, range, remarks);
        var firm = FirmVariables.Build(givenFirm, plan.FirmWithAmounts, returns, range, imputer, remarks);
        FirmAmounts.TellOfRegressors(plan, settings, remarks);
        var lean =
            IdleRegressors.LeaveOut(new Panel(dates, series, state, FirmAmounts.Regressors(firm, plan)), remarks);
        var days = new Lazy<Panel?>(() => returns.Finer()?.Through(dates[^1]));
        var panel = new Panel(lean.Dates, lean.Returns, lean.State, lean.Firm)
        {
            LeftOut = lean.LeftOut,
            Days = settings.UsesDays ? days.Value : null,
            Sizes = FirmAmounts.Take(firm, "size", settings.Size, remarks),
            Liabilities = FirmAmounts.Take(firm, "liabilities", settings.Liabilities, remarks),
            IsKnownPerCent = role == InputRole.Prices,
        };
        FirmVariables.WarnOfLostDates(panel, remarks);
        var imputed = firm.Imputed.Where(one =>
            plan.Amounts.Contains(one.Variable)
            || panel.RegressorsOf(one.Institution).Any(kept => kept.Name == one.Variable)
        );
        return new PreparedPanel(panel, remarks.All, read.Files, [.. imputed]) { DaysOnDemand = days };
    }

    /// <summary>Tells the readers which variables are needed, since the other columns may hold anything.</summary>
    private static ReadingHints HintsOf(InputSettings settings)
    {
        var inFormulas = settings.Derive.Select(Derivation.Parse).SelectMany(derivation => derivation.Formula.Names);
        var used = CommaList.Candidates(settings.Use ?? []).Where(name => name.Length > 0);
        return settings.Hints with
        {
            VariablesNamed = new NameList(inFormulas.Concat(used).Concat(settings.Amounts)),
            UsesNamedVariablesOnly = settings.Use is not null,
        };
    }

    /// <summary>Undoes a provider's habits in one file, before it is compared with others.</summary>
    private static List<DatedSeries> Mend(List<DatedSeries> file, InputRole role, Remarks remarks)
    {
        var unsigned = role == InputRole.Prices ? NegativePrices.Resolve(file, remarks) : file;
        return RepeatedLastRow.Merge(unsigned, role, remarks);
    }

    private static List<Series> ReturnsIn(Range range, ReturnTable returns, string source, Remarks remarks)
    {
        var dates = returns.Calendar.Dates[range];
        var cut = returns
            .Columns.Select(column => new DatedSeries(column.Name, source, dates, column.Data[range]))
            .ToList();

        // A range that ends inside a standstill ends in padding, as would be found if the panel were read back.
        var series = Padding.Trim(cut, InputRole.Returns, remarks).ConvertAll(one => new Series(one.Name, one.Values));
        var empty = series.FindAll(one => !one.Data.AsSpan().ContainsAnyExcept(double.NaN));
        InputException.Unless(
            empty.Count < series.Count,
            "no-returns",
            $"{source}: there are no returns from {dates[0]:O} to {dates[^1]:O}."
        );
        remarks.WarnAbout("no-returns", empty.Select(one => one.Name), names =>
            $"There are no returns of {names} from {dates[0]:O} to {dates[^1]:O}."
        );
        return series;
    }

    /// <summary>The periods whose labels lie from --from to --to.</summary>
    private static Range Cut(ReturnTable returns, InputSettings settings)
    {
        var dates = returns.Calendar.Dates;
        var first = Array.FindIndex(dates, returns.FirstReturn, date => !(date < settings.From));
        var last = Array.FindLastIndex(dates, date => !(date > settings.To));
        InputException.Unless(
            first >= 0 && first <= last,
            "empty-range",
            $"--from and --to leave no dates: the returns run from {dates[returns.FirstReturn]:O} to {dates[^1]:O}."
        );
        return first..(last + 1);
    }
}
