namespace CoVaR.Gpu.Kernels.Summaries;

/// <summary>The sizes of one fit's review, and where it keeps its arrays. Each lane is one parameter.</summary>
internal struct ReviewLayout
{
    /// <summary>The most draws of a fit: their numbers must fit in a sort key's fraction.</summary>
    public const int MostDraws = 1 << 14;

    /// <summary>The longest chain. Autocorrelations are summed lag by lag, which in a slow chain takes the square of its length.</summary>
    public const int LongestChain = 2048;

    /// <summary>Autocorrelations found in one pass.</summary>
    public const int LagsTogether = 8;

    public const int RankGroups = 8;
    public const int RankBins = 10;

    public int Chains;
    public int Length;

    /// <summary>0 for none.</summary>
    public int Superchains;

    /// <summary>The values in one draw. A parameter is a linear form of them.</summary>
    public int Columns;

    /// <summary>The lanes to fill: one for each parameter, and at least one for each column.</summary>
    public int Parameters;

    /// <summary>The draws at each end that an HPD interval may end on.</summary>
    public int Tail;

    /// <summary>The power of two, at least 16, that holds the draws.</summary>
    public int SortSlots;

    /// <summary>The draws of the first chain to hand back.</summary>
    public int TraceLength;

    /// <summary>The ranks, from 0, of the last draws at or below the 5% and the 95% quantile.</summary>
    public int LowRank;

    public int HighRank;

    public readonly int Draws => Chains * Length;

    /// <summary>The stretches that are compared: the chains under superchains, and otherwise their halves.</summary>
    public readonly int Stretches => Superchains > 0 ? Chains : 2 * Chains;

    public readonly int StretchLength => Superchains > 0 ? Length : Length >> 1;

    /// <summary>The draws that count: all but an odd middle draw of a chain that is halved.</summary>
    public readonly int Used => Stretches * StretchLength;

    /// <summary>One parameter's inputs: its offset, then its weight on each column.</summary>
    public readonly int InputCount => 1 + Columns;

    public readonly int Trace => Finding.Covariances + Columns;

    /// <summary>One parameter's results, which are also the first slots of the state.</summary>
    public readonly int ResultCount => Trace + TraceLength;

    /// <summary>Holds 1.5·2⁵², which rounds whatever it is added to. As a constant, ILGPU would cancel it against its own subtraction.</summary>
    public readonly int Rounder => ResultCount;

    public readonly int Form => Rounder + 1;

    public readonly int Lags => Form + InputCount;

    public readonly int Means => Lags + LagsTogether;

    /// <summary>The series in hand, one slot a draw.</summary>
    public readonly int Values => Means + Stretches;

    /// <summary>Each draw's sort key, and later each sorted draw's rank.</summary>
    public readonly int Keys => Values + Draws;

    public readonly int Sorted => Keys + Draws;

    /// <summary>Each stretch less its mean, followed by zeros for the lags that overhang it.</summary>
    public readonly int Centred => Sorted + SortSlots;

    public readonly int StateSlots => Centred + (Superchains > 0 ? 0 : Stretches * (StretchLength + LagsTogether));

    /// <summary>The first draw of a stretch.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly int StartOf(int stretch) =>
        Superchains > 0 ? stretch * Length : ((stretch >> 1) * Length) + ((stretch & 1) * (Length - (Length >> 1)));
}

/// <summary>The first results of one parameter's review.</summary>
internal static class Finding
{
    public const int Mean = 0;
    public const int Variance = 1;
    public const int Lower = 2;
    public const int Upper = 3;

    /// <summary>The mean of the column that has this lane's number.</summary>
    public const int ColumnMean = 4;

    /// <summary>The variance of the superchains' means.</summary>
    public const int BetweenSuperchains = 5;

    /// <summary>The variance of the chains' means within a superchain, on average.</summary>
    public const int BetweenChains = 6;

    /// <summary>The <see cref="Mixing"/> of each series in turn.</summary>
    public const int Series = 7;

    /// <summary>For each group of chains, its draws in each tenth of the ranks.</summary>
    public const int RankCounts = Series + (Judged.Count * Mixing.Count);

    /// <summary>The covariances of the column that has this lane's number with each column.</summary>
    public const int Covariances = RankCounts + (ReviewLayout.RankGroups * ReviewLayout.RankBins);
}

/// <summary>The series made of a parameter's draws whose mixing is judged, in the order in which they are made.</summary>
internal static class Judged
{
    public const int Values = 0;
    public const int LowTail = 1;
    public const int HighTail = 2;
    public const int Scores = 3;

    /// <summary>The normal scores of the distances from the median.</summary>
    public const int FoldedScores = 4;

    public const int Count = 5;
}

/// <summary>How well one series mixes.</summary>
internal static class Mixing
{
    /// <summary>The mean of the stretches' variances.</summary>
    public const int Within = 0;

    /// <summary>The variance of their means.</summary>
    public const int Between = 1;

    /// <summary>Geyer's autocorrelation time. It is not found under superchains, nor for the folded scores.</summary>
    public const int Time = 2;

    public const int Count = 3;
}
