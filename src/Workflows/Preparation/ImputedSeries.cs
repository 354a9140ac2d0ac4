namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>One date of an imputed series. NaN stands for "does not apply": no band without a spline, no observation between reports.</summary>
internal readonly record struct ImputedPoint(DateOnly Date, double Mean, double Lower, double Upper, double Observed);

/// <summary>A firm variable that was filled in, on the panel's dates and the dates of its own observations, oldest first.</summary>
internal sealed record ImputedSeries(string Institution, string Variable, IReadOnlyList<ImputedPoint> Points);
