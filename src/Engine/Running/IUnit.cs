using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Running;

/// <summary>Some fits, and what to make of their outcomes. Steps may begin and end on any thread, in any order.</summary>
internal sealed record Step(IReadOnlyList<Fit> Fits, Func<Func<Fit, FitOutcome>, Ending> Begin);

/// <summary>What a step has left to do once a summariser has done its jobs.</summary>
internal sealed record Ending(IReadOnlyList<FormulaJob> Jobs, Action Finish);

/// <summary>A unit under way: its steps, with those that share a fit close together, and its result once they have all finished.</summary>
internal sealed record Undertaking<TResult>(IReadOnlyList<Step> Steps, Func<Workers, TResult> Result);

/// <summary>All that a run asks of one institution. Results are delivered, and runs resumed and sharded, a unit at a time.</summary>
internal interface IUnit<TResult>
{
    string Institution { get; }

    /// <summary>The distinct fits that it lists.</summary>
    IReadOnlyCollection<Fit> Fits { get; }

    /// <summary>A rough time on one core.</summary>
    double Seconds { get; }

    /// <summary>Roughly the memory that running it takes.</summary>
    long Bytes { get; }

    Undertaking<TResult> Begin();
}
