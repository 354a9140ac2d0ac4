namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>How far apart dates usually are.</summary>
internal static class Spacing
{
    /// <summary>The median step in days, which holidays and gaps do not move; null for fewer than two dates.</summary>
    public static int? Of(DateOnly[] dates) => dates.Length < 2 ? null : Data.Frequency.TypicalGap(dates);

    /// <summary>Up to 4, so that a few days around a long weekend still count as daily.</summary>
    public static bool IsDaily(int days) => days <= 4;

    public static bool IsMonthly(int days) => days is >= 28 and <= 33;

    /// <summary>Whether steps of <paramref name="days"/> leave whole periods of <paramref name="period"/> days without a value.</summary>
    public static bool IsCoarser(int? days, int? period) => days is { } step && !IsDaily(step) && step > 1.5 * period;

    public static string Describe(int? days) =>
        days switch
        {
            null => "single",
            <= 4 => "daily",
            >= 6 and <= 8 => "weekly",
            >= 28 and <= 33 => "monthly",
            >= 88 and <= 94 => "quarterly",
            _ => $"{days}-day",
        };
}
