using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CoVaR.Gpu.Numerics;

/// <summary>The check, or pinball, loss ρ(r) = r(τ − 1[r &lt; 0]).</summary>
internal static class CheckLoss
{
    public static double Of(double residual, double tau) => double.MaxNative(residual * tau, residual * (tau - 1));

    /// <summary>τ − 1[r &lt; 0] for each residual r.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Slopes(double[] residuals, double tau)
    {
        var slopes = GC.AllocateUninitializedArray<double>(residuals.Length);
        for (var at = 0; at < residuals.Length; at += Octet.Size)
        {
            var isBelow = Vector512.LessThan(Octet.Load(residuals, at), Vector512<double>.Zero);
            Octet.Store(slopes, at, Vector512.ConditionalSelect(isBelow, Octet.Of(tau - 1), Octet.Of(tau)));
        }

        return slopes;
    }
}
