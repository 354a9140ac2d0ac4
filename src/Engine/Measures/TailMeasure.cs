using CoVaR.Gpu.Fitting;

namespace CoVaR.Gpu.Measures;

/// <summary>A measure that needs more of the joint distribution than the three quantiles behind CoVaR.</summary>
internal abstract class TailMeasure : Measure
{
    public override string? Obstacle(Model model, FitSettings settings, Panel panel) =>
        model.DescribesTails ? null : "its lines describe single quantiles, and say nothing of the tail beyond them. Use --model volatility";
}
