namespace CoVaR.Gpu.Fitting;

/// <summary>The rows of a panel that a fit covers.</summary>
/// <param name="From">The first row.</param>
/// <param name="To">One past the last row whose data it may see.</param>
/// <param name="Through">One past the last row for which it must give a quantile.</param>
internal readonly record struct Window(int From, int To, int Through);
