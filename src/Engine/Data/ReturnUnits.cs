namespace CoVaR.Gpu.Data;

/// <summary>Whether a panel's returns are in per cent or are fractions. Only portfolios and money depend on it.</summary>
internal static class ReturnUnits
{
    /// <summary>In per cent, a share's daily return has a mean size above this; as a fraction, even its quarterly one is below it.</summary>
    private const double Boundary = 0.25;

    /// <summary>Only each series' first returns are looked at, so that later data change no earlier result.</summary>
    private const int Sampled = 100;

    /// <summary>The value that stands for the whole: 100 or 1.</summary>
    public static double Whole(IReadOnlyList<Series> returns)
    {
        var sizes = returns.Select(series => series.Data.Where(double.IsFinite).Take(Sampled).Select(Math.Abs).ToList()).Where(own => own.Count > 0).ToList();
        return 2 * sizes.Count(own => own.Average() > Boundary) >= sizes.Count ? 100 : 1;
    }
}
