namespace CoVaR.Gpu.Kernels.Summaries;

/// <summary>Reviews a fit's draws, one parameter a lane: moments, the HPD interval, and what R-hat and the sample sizes are made of.</summary>
internal static class ReviewKernel<TLane, TCursor>
    where TLane : unmanaged, ILane<TLane>
    where TCursor : struct, IOpenCursor<TCursor, TLane, double>
{
    /// <summary>Reviews the parameters from <paramref name="first"/> that fill a vector.</summary>
    /// <param name="layout">The sizes.</param>
    /// <param name="draws">Column after column, and within one chain after chain.</param>
    /// <param name="forms">Each parameter's offset and weights.</param>
    /// <param name="scores">The normal score for twice each rank.</param>
    /// <param name="results">Takes each parameter's results.</param>
    /// <param name="state">Room to work in.</param>
    /// <param name="first">The first parameter.</param>
    [MethodImpl(AggressiveOptimization)]
    public static void Run(in ReviewLayout layout, TCursor draws, TCursor forms, TCursor scores, TCursor results, TCursor state, int first)
    {
        for (var slot = 0; slot < layout.ResultCount; slot++)
        {
            state[slot] = 0;
        }

        state[layout.Rounder] = 6755399441055744.0;
        if (first < layout.Columns)
        {
            WriteCovariances(layout, draws, state, first);
        }

        for (var place = 0; place < layout.InputCount * TLane.Width; place++)
        {
            var parameter = Math.Min(first + (place & (TLane.Width - 1)), layout.Parameters - 1);
            state.At(layout.Form).Write(place, forms.Read((parameter * layout.InputCount) + (place / TLane.Width)));
        }

        Combine(layout, draws, state);
        Summarise(layout, state);
        for (var series = 0; series < (layout.Superchains > 0 ? Judged.FoldedScores : Judged.Count); series++)
        {
            Judge(layout, state, scores, series);
        }

        for (var lane = 0; lane < TLane.Width && first + lane < layout.Parameters; lane++)
        {
            for (var slot = 0; slot < layout.ResultCount; slot++)
            {
                results.Write(((first + lane) * layout.ResultCount) + slot, state.At(slot).Read(lane));
            }
        }
    }

    /// <summary>Here each lane is one column.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void WriteCovariances(in ReviewLayout layout, TCursor draws, TCursor state, int first)
    {
        var count = layout.Draws;
        var values = state.At(layout.Values);
        for (var lane = 0; lane < TLane.Width; lane++)
        {
            var column = draws.AtPlace(Math.Min(first + lane, layout.Columns - 1) * count);
            var own = values.AtPlace(lane);
            for (var draw = 0; draw < count; draw++)
            {
                own.Write(draw * TLane.Width, column.Read(draw));
            }
        }

        MixingKernel<TLane, TCursor>.Variance(values, count, state.At(Finding.ColumnMean));
        var mean = state[Finding.ColumnMean];
        for (var other = 0; other < layout.Columns; other++)
        {
            state[Finding.Covariances + other] = SumOfProducts(values, mean, draws.AtPlace(other * count), count) / Math.Max(1, count - 1);
        }
    }

    /// <summary>Σ (value − mean)·other. The other is taken about its first draw, which adds nothing to the sum and keeps it from cancelling.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static TLane SumOfProducts(TCursor values, TLane mean, TCursor others, int count)
    {
        TLane origin = others.Read(0);
        TLane even = 0;
        TLane odd = 0;
        for (var draw = count & 1; draw < count; draw += 2)
        {
            TLane.AddProduct(ref even, values[draw] - mean, others.Read(draw) - origin);
            TLane.AddProduct(ref odd, values[draw + 1] - mean, others.Read(draw + 1) - origin);
        }

        return even + odd;
    }

    /// <summary>Makes the series in hand each lane's parameter.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Combine(in ReviewLayout layout, TCursor draws, TCursor state)
    {
        var count = layout.Draws;
        var columns = layout.Columns;
        var form = state.At(layout.Form);
        var values = state.At(layout.Values);
        for (var draw = 0; draw < count; draw += 2)
        {
            var next = Math.Min(draw + 1, count - 1);
            var value = form[0];
            var nextValue = value;
            var column = draws;
            for (var index = 1; index <= columns; index++)
            {
                TLane.AddProduct(ref value, form[index], column.Read(draw));
                TLane.AddProduct(ref nextValue, form[index], column.Read(next));
                column = column.AtPlace(count);
            }

            values[draw] = value;
            values[next] = nextValue;
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Summarise(in ReviewLayout layout, TCursor state)
    {
        var values = state.At(layout.Values);
        state[Finding.Variance] = MixingKernel<TLane, TCursor>.Variance(values, layout.Draws, state.At(Finding.Mean));
        for (var draw = 0; draw < layout.TraceLength; draw++)
        {
            state[layout.Trace + draw] = values[draw];
        }

        RankKernel<TLane, TCursor>.Sort(layout, state);
        RankKernel<TLane, TCursor>.WriteInterval(layout, state);
        RankKernel<TLane, TCursor>.CountRanks(layout, state);
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Judge(in ReviewLayout layout, TCursor state, TCursor scores, int series)
    {
        if (series == Judged.FoldedScores)
        {
            RankKernel<TLane, TCursor>.Fold(layout, state);
        }

        if (series >= Judged.Scores)
        {
            RankKernel<TLane, TCursor>.Score(layout, state, scores);
        }
        else if (series != Judged.Values)
        {
            RankKernel<TLane, TCursor>.Indicate(layout, state, series == Judged.LowTail ? layout.LowRank : layout.HighRank);
        }

        var mixing = state.At(Finding.Series + (series * Mixing.Count));
        MixingKernel<TLane, TCursor>.Run(layout, state, mixing, findsTime: layout.Superchains == 0 && series != Judged.FoldedScores);
        if (series == Judged.Values && layout.Superchains > 0)
        {
            CompareSuperchains(layout, state);
        }
    }

    /// <summary>Works from the chains' means. Each superchain's mean takes the place of one that has been read.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void CompareSuperchains(in ReviewLayout layout, TCursor state)
    {
        var means = state.At(layout.Means);
        var size = layout.Chains / layout.Superchains;
        TLane sum = 0;
        for (var superchain = 0; superchain < layout.Superchains; superchain++)
        {
            sum += MixingKernel<TLane, TCursor>.Variance(means.At(superchain * size), size, means.At(superchain));
        }

        state[Finding.BetweenChains] = sum / layout.Superchains;
        state[Finding.BetweenSuperchains] = MixingKernel<TLane, TCursor>.Variance(means, layout.Superchains, means);
    }
}
