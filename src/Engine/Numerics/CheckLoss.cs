namespace CoVaR.Gpu.Numerics;

/// <summary>The check, or pinball, loss ρ(r) = r(τ − 1[r &lt; 0]).</summary>
internal static class CheckLoss
{
    public static double Of(double residual, double tau) => double.MaxNative(residual * tau, residual * (tau - 1));
}
