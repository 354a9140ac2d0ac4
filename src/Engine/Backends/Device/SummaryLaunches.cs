using CoVaR.Gpu.Kernels.Summaries;
using ILGPU;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>A fit's draws, to be thinned and moved on the shelf.</summary>
internal struct Move
{
    /// <summary>The first draw that is kept.</summary>
    public int From;

    public int To;
    public int Every;

    /// <summary>The draws kept of each chain.</summary>
    public int Count;

    /// <summary>The chains of all the parameters, and their lengths before and after.</summary>
    public int Chains;

    public int OldLength;
    public int NewLength;
}

/// <summary>The arguments of <see cref="SummaryKernels.Regroup"/>.</summary>
internal struct MoveLaunch
{
    public ArrayView<Move> Moves;
    public ArrayView<double> Shelf;
}

/// <summary>The arguments of <see cref="SummaryKernels.SumColumns"/>: one thread for each column of <see cref="Count"/> draws.</summary>
internal struct SumLaunch
{
    public ArrayView<double> Columns;
    public ArrayView<double> Sums;
    public int First;
    public int Count;
}

/// <summary>One fit's review, with the places of its arrays.</summary>
internal struct ReviewedFit
{
    public ReviewLayout Layout;
    public int Draws;
    public int Forms;
    public int Scores;
    public int Results;
}

/// <summary>The part of a job that one thread takes: a parameter of a fit, or a row or a batch of draws of a formula job.</summary>
internal struct Share
{
    /// <summary>The number of the fit, or the place of the formula job's table.</summary>
    public int Job;

    public int Part;
}

/// <summary>The arguments of <see cref="SummaryKernels.Review"/>: one thread for each of <see cref="Threads"/> shares from <see cref="First"/>.</summary>
internal struct ReviewLaunch
{
    public ArrayView<Share> Shares;
    public ArrayView<ReviewedFit> Fits;
    public ArrayView<double> Draws;

    /// <summary>The fits' forms, and the tables of scores.</summary>
    public ArrayView<double> Inputs;

    public ArrayView<double> Results;
    public ArrayView<double> State;
    public int First;
    public int Threads;
}

/// <summary>A column of a formula's draws, to be made from one on the shelf as <see cref="Sampling.DrawSample"/> would.</summary>
internal struct ShelvedColumn
{
    public double Mean;
    public int From;
    public int Stored;
    public int To;
    public int Size;
}

/// <summary>The arguments of <see cref="SummaryKernels.Gather"/>.</summary>
internal struct GatherLaunch
{
    public ArrayView<ShelvedColumn> Columns;
    public ArrayView<double> Shelf;
    public ArrayView<float> Memory;
}

/// <summary>The arguments of the kernels that run formulas: one thread for each of <see cref="Threads"/> shares from <see cref="First"/>.</summary>
internal struct FormulaLaunch
{
    public ArrayView<Share> Shares;
    public ArrayView<int> Table;
    public ArrayView<float> Memory;
    public ArrayView<float> Results;
    public ArrayView<float> State;
    public int First;
    public int Threads;
}
