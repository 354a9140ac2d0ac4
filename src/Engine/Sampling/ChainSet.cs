
namespace CoVaR.Gpu.Sampling;

/// <summary>How the chains of one fit run.</summary>
/// <param name="Sampler">The Markov chain.</param>
/// <param name="Key">With a chain's number, all that its random stream depends on.</param>
/// <param name="Chains">The number of chains.</param>
/// <param name="ChainsPerStart">Consecutive chains that share a start: the size of a superchain, or 1.</param>
/// <param name="Warmup">Sweeps discarded at the start of each chain.</param>
internal sealed record ChainPlan(Sampler Sampler, ulong Key, int Chains, int ChainsPerStart, int Warmup);

/// <summary>The chains of one fit, carried from one round of sampling to the next.</summary>
internal sealed class ChainSet(Regression regression, ChainPlan plan, int thin)
{
    public Regression Regression => regression;

    public ChainPlan Plan => plan;

    /// <summary>The fit with no moving trend: a static fit's mode, and the point around which all chains start.</summary>
    public StaticMode RoughFit => field ??= StaticMode.Of(regression);

    public DrawStore Draws { get; } = new(regression, plan.Chains, thin);

    /// <summary>Whatever the back end needs in order to continue the chains; null before the first round.</summary>
    public object? Continuation { get; set; }

    /// <summary>Why this fit's arithmetic broke down, if it did.</summary>
    public string? Failure { get; private set; }

    /// <summary>Runs a step of this fit unless it has failed. A numerical error fails this fit and no other.</summary>
    public void Attempt(Action step)
    {
        try
        {
            if (Failure is null)
            {
                step();
            }
        }
        catch (Exception error) when (error is ArithmeticException or MathNet.Numerics.NonConvergenceException)
        {
            Failure = error.Message;
        }
    }
}
