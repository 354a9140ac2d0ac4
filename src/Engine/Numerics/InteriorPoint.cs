using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CoVaR.Gpu.Numerics;

/// <summary>A Gaussian regression with the same prior and fitted values as a quantile regression.</summary>
internal interface IGaussianModel
{
    /// <summary>Sets each observation's variance.</summary>
    void Weigh(double[] variances);

    /// <summary>
    /// The posterior mean given these observations: whatever describes it linearly, and its fitted values, which the next call may overwrite.
    /// </summary>
    (double[] Solution, double[] Fitted) Solve(double[] observations);
}

/// <summary>
/// Minimises Σρ(y − f)/σ plus a Gaussian prior's quadratic, by Mehrotra's primal-dual method. With y − f = u − v for
/// u, v ≥ 0, and a dual d in [τ − 1, τ], each Newton step is a Gaussian regression with variances σ·(u/(τ − d) + v/(1 − τ + d)).
/// </summary>
internal readonly ref struct InteriorPoint
{
    private const int MostIterations = 300;

    /// <summary>About 12 suffice. Mehrotra's predictor can cycle, so after these the method follows the central path plainly.</summary>
    private const int BoldIterations = 40;

    /// <summary>The duality gap at which to stop, for each observation and relative to σ.</summary>
    private const double Tolerance = 1e-9;

    private readonly Span<Block> blocks;
    private readonly double tau;

    /// <summary>The variances, and then the observations, of the Gaussian regression.</summary>
    private readonly double[] working;

    /// <summary>How far inside their bounds u and v start.</summary>
    private readonly double margin;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private InteriorPoint(double[] response, double tau, double margin, Span<Block> blocks, double[] working)
    {
        this.tau = tau;
        this.margin = margin;
        this.blocks = blocks;
        this.working = working;
        blocks.Clear();
        for (var index = 0; index < blocks.Length; index++)
        {
            ref var block = ref blocks[index];
            block.Response = Octet.Load(response, index * Octet.Size);
            block.Above = Vector512.MaxNative(block.Response, Vector512<double>.Zero) + Octet.Of(margin);
            block.Below = Vector512.MaxNative(-block.Response, Vector512<double>.Zero) + Octet.Of(margin);
            block.Up = Octet.Of(0.5);
            block.Down = Octet.Of(0.5);
        }
    }

    /// <summary>Solves the problem, with σ a function of the current Σρ. The response has no missing value.</summary>
    /// <exception cref="ArithmeticException">The iterations did not converge.</exception>
    public static (double[] Solution, double Sigma) Minimise(IGaussianModel model, double[] response, double tau, Func<double, double> sigmaOfLoss)
    {
        var margin = Math.Sqrt(Vectors.Moments(response).Variance) + sigmaOfLoss(0);
        using var scratch = Scratch.Of(response.Length);
        var size = Unsafe.SizeOf<Block>() / sizeof(double);
        var count = (response.Length + Octet.Size - 1) / Octet.Size;
        var memory = ArrayPool<double>.Shared.Rent((count * size) + Octet.Size);
        try
        {
            var blocks = MemoryMarshal.Cast<double, Block>(Octet.Aligned(memory))[..count];
            return new InteriorPoint(response, tau, margin, blocks, scratch.Take()).Run(model, sigmaOfLoss);
        }
        finally
        {
            ArrayPool<double>.Shared.Return(memory);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Solution, double Sigma) Run(IGaussianModel model, Func<double, double> sigmaOfLoss)
    {
        double[]? solution = null;
        var infeasible = 1.0;
        var sigma = double.NaN;
        var length = 0.0;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var previous = sigma;
            var (gap, loss) = Advance(length);
            sigma = sigmaOfLoss(loss);
            var enough = (Tolerance * sigma) + (1e-14 * margin);
            if (gap < enough && infeasible < 1e-9 && Math.Abs(sigma - previous) < 1e-6 * sigma)
            {
                return (solution!, sigma);
            }

            WriteVariances(sigma);
            model.Weigh(working);
            var predicts = iteration < BoldIterations;
            var share = 0.3;
            if (predicts)
            {
                Aim(0, corrects: false);
                share = Math.Pow(GapAfter(Step(model.Solve(working).Fitted)) / gap, 3);
            }

            Aim(Math.Max(gap * share, enough / 4), corrects: predicts);
            var (next, fitted) = model.Solve(working);
            length = Step(fitted);
            solution ??= new double[next.Length];
            Vectors.Combine(solution, [], [solution, next], [1 - length, length]);
            infeasible *= 1 - length;
        }

        throw new ArithmeticException("the search for the posterior mode did not converge");
    }

    /// <summary>Takes a share of the last step. Returns the mean product of a variable and its slack, and Σρ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Gap, double Loss) Advance(double length)
    {
        var gaps = Vector512<double>.Zero;
        var losses = Vector512<double>.Zero;
        foreach (ref var block in blocks)
        {
            block.Above += block.AboveStep * length;
            block.Below += block.BelowStep * length;
            block.Up -= block.DualStep * length;
            block.Down += block.DualStep * length;
            gaps += (block.Above * block.Up) + (block.Below * block.Down);
            var residual = block.Above - block.Below;
            losses += Vector512.MaxNative(residual * tau, residual * (tau - 1));
        }

        return (Vector512.Sum(gaps) / (2 * Octet.Size * blocks.Length), Vector512.Sum(losses));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteVariances(double sigma)
    {
        for (var index = 0; index < blocks.Length; index++)
        {
            ref var block = ref blocks[index];
            block.OverUp = Octet.Of(1) / block.Up;
            block.OverDown = Octet.Of(1) / block.Down;
            Octet.Store(working, index * Octet.Size, block.Ease * sigma);
        }
    }

    /// <summary>
    /// Writes the observations whose regression steps towards a target for u·(τ − d) and v·(1 − τ + d). A corrector also allows for
    /// the products of the last step's parts.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Aim(double target, bool corrects)
    {
        var correction = corrects ? 1.0 : 0;
        for (var index = 0; index < blocks.Length; index++)
        {
            ref var block = ref blocks[index];
            var dualStep = block.DualStep * correction;
            block.AboveStep = (Octet.Of(target) + (block.AboveStep * dualStep)) * block.OverUp;
            block.BelowStep = (Octet.Of(target) - (block.BelowStep * dualStep)) * block.OverDown;
            var aimed = block.Response - block.AboveStep + block.BelowStep;
            Octet.Store(working, index * Octet.Size, aimed + (block.Ease * (Octet.Of(tau) - block.Up)));
        }
    }

    /// <summary>Completes the step from the regression's fitted values, and returns the share of it that stays inside the bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Step(double[] fitted)
    {
        var worst = Vector512<double>.Zero;
        for (var index = 0; index < blocks.Length; index++)
        {
            ref var block = ref blocks[index];
            var aimed = block.Response - block.AboveStep + block.BelowStep;
            block.DualStep = (aimed - Octet.Load(fitted, index * Octet.Size)) / block.Ease;
            var upFall = block.DualStep * block.OverUp;
            var downFall = -block.DualStep * block.OverDown;
            block.AboveStep += (block.Above * upFall) - block.Above;
            block.BelowStep += (block.Below * downFall) - block.Below;
            var primalFall = -Vector512.MinNative(block.AboveStep / block.Above, block.BelowStep / block.Below);
            worst = Vector512.MaxNative(worst, Vector512.MaxNative(primalFall, Vector512.MaxNative(upFall, downFall)));
        }

        var most = 0.0;
        for (var place = 0; place < Octet.Size; place++)
        {
            most = Math.Max(most, worst[place]);
        }

        return Math.Min(1, 0.995 / most);
    }

    /// <summary>The mean product of a variable and its slack, were a share of the last step taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double GapAfter(double length)
    {
        var gaps = Vector512<double>.Zero;
        foreach (ref var block in blocks)
        {
            var moved = block.DualStep * length;
            var above = block.Above + (block.AboveStep * length);
            var below = block.Below + (block.BelowStep * length);
            gaps += (above * (block.Up - moved)) + (below * (block.Down + moved));
        }

        return Vector512.Sum(gaps) / (2 * Octet.Size * blocks.Length);
    }

    /// <summary>Eight observations. The last block is filled out with ones whose response and fit are 0, which change no solution.</summary>
    private struct Block
    {
        public Vector512<double> Response;

        /// <summary>u.</summary>
        public Vector512<double> Above;

        /// <summary>v.</summary>
        public Vector512<double> Below;

        /// <summary>The slack τ − d. It is kept apart from the other, since either may be tiny.</summary>
        public Vector512<double> Up;

        /// <summary>The slack 1 − τ + d.</summary>
        public Vector512<double> Down;

        public Vector512<double> OverUp;
        public Vector512<double> OverDown;

        /// <summary>The step in u. Until the regression is solved it holds the part that is known: the target over the slack.</summary>
        public Vector512<double> AboveStep;

        public Vector512<double> BelowStep;
        public Vector512<double> DualStep;

        /// <summary>The regression's variance over σ.</summary>
        public readonly Vector512<double> Ease
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => (Above * OverUp) + (Below * OverDown);
        }
    }
}
