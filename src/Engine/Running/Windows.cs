using CoVaR.Gpu.Fitting;

namespace CoVaR.Gpu.Running;

/// <summary>Which rows each of an institution's fits sees, and which it speaks for.</summary>
internal static class Windows
{
    private const int ShortestWindow = 12;

    /// <summary>From the institution's first observation to its last, and one row further if the next period can be forecast.</summary>
    public static Window Whole(Subject subject, Model model)
    {
        var rows = subject.Observed();
        if (rows.Length == 0)
        {
            return new Window(0, 0, 0);
        }

        var to = rows[^1] + 1;
        var looksBack = subject.Scenario.Settings.Lag > 0 || model.LooksBack;
        var forecasts = looksBack && to == subject.Scenario.Panel.Dates.Count && subject.Regressors.IsComplete(to);
        return new Window(rows[0], to, forecasts ? to + 1 : to);
    }

    /// <summary>The first row to forecast. With no start and an expanding window, it is <paramref name="expandingStart"/>.</summary>
    /// <exception cref="InputException">The settings are unusable, or would let a forecast see its own date.</exception>
    public static int Start(Scenario scenario, BacktestSettings settings, int expandingStart)
    {
        var dates = scenario.Panel.Dates;
        var lag = scenario.Settings.Lag;
        InputException.Unless(
            lag >= 1,
            "looks-ahead",
            "Forecasts need a lag of at least 1: at lag 0 each would use the regressors of its own date.",
            "lag"
        );
        InputException.Unless(
            settings.Refit >= 1 && settings.Refit <= dates.Count,
            "bad-option-value",
            $"refit must be from 1 to the panel's {dates.Count} periods, not {settings.Refit}.",
            "refit"
        );
        InputException.Unless(
            settings.Window is null or >= ShortestWindow,
            "bad-option-value",
            $"window must be at least {ShortestWindow} periods, not {settings.Window}.",
            "window"
        );
        var byDefault = (int)Math.Min(dates.Count, (long?)settings.Window + lag ?? expandingStart);
        var start = settings.Start is { } first ? dates.Count(date => date < first) : byDefault;
        InputException.Unless(
            start < dates.Count,
            "nothing-to-forecast",
            $"Nothing is left to forecast: the panel has {dates.Count} dates and ends on {dates[^1]:O}. Give an earlier start or a shorter window.",
            "start"
        );
        InputException.Unless(start > 0, "bad-option-value", $"The start must come after the panel's first date, {dates[0]:O}.", "start");
        return start;
    }

    /// <summary>
    /// A window every <see cref="BacktestSettings.Refit"/> rows from <paramref name="start"/>, wherever the observed rows hold one to
    /// fit and one to forecast. Each reaches a whole refit ahead, so its fit is the same however many dates follow.
    /// </summary>
    public static IEnumerable<Window> Moving(int[] observed, BacktestSettings settings, int start)
    {
        int NextObserved(int row) => PlaceOf(observed, row) is var place && place < observed.Length ? observed[place] : int.MaxValue;

        for (var to = start; NextObserved(to) < int.MaxValue; to += settings.Refit)
        {
            var from = NextObserved(to - (settings.Window ?? to));
            if (from < to && NextObserved(to) < to + settings.Refit)
            {
                yield return new Window(from, to, to + settings.Refit);
            }
        }
    }

    /// <summary>How many of the increasing rows come before this one.</summary>
    public static int PlaceOf(int[] rows, int row) => Array.BinarySearch(rows, row) is var found && found >= 0 ? found : ~found;

    /// <summary>The fit as one of a run of windows.</summary>
    public static Fit InSequence(Fit fit, Depth depth) => fit with { Vintage = fit.Panel.Dates[fit.Window.To - 1], Depth = depth };
}
