using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Running;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Workflows.Jobs;

/// <summary>One institution's share of a run, with rough costs.</summary>
/// <param name="Institution">The institution.</param>
/// <param name="Fits">The fits to run.</param>
/// <param name="Seconds">The time on one core.</param>
/// <param name="Weight">What <see cref="Sharding"/> balances.</param>
internal sealed record UnitOutline(string Institution, int Fits, double Seconds, long Weight);

/// <summary>Roughly the bytes that a unit takes while it runs, in the tables as CSV, and in files of draws.</summary>
internal sealed record UnitSize(double Memory, double Tables, double Draws);

/// <summary>Work that is done, saved, resumed and sharded an institution at a time. A unit is a place in <see cref="Units"/>.</summary>
internal interface IWork
{
    IReadOnlyList<UnitOutline> Units { get; }

    IEnumerable<Fit> Fits { get; }

    UnitSize SizeOf(int unit);

    /// <summary>The files that a unit may write beside its part.</summary>
    IEnumerable<string> FilesOf(int unit);

    /// <summary>Runs the units, writing each one's part into the folder as it finishes.</summary>
    void Run(Runner runner, IReadOnlyList<int> units, ResultFolder folder, IProgress<RunProgress>? progress, CancellationToken cancellation);
}
