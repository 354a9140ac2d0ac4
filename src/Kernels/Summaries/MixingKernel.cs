namespace CoVaR.Gpu.Kernels.Summaries;

/// <summary>What R-hat and the effective sample size of one series are made of, as in Vehtari and others (2021).</summary>
internal static class MixingKernel<TLane, TCursor>
    where TLane : unmanaged, ILane<TLane>
    where TCursor : struct, ICursor<TCursor, TLane>
{
    /// <summary>Keeps a constant series from making a NaN.</summary>
    private const double Tiny = 1e-300;

    /// <summary>Writes the <see cref="Mixing"/> of the series in hand, and leaves the stretches' means.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Run(in ReviewLayout layout, TCursor state, TCursor mixing, bool findsTime)
    {
        var length = layout.StretchLength;
        var means = state.At(layout.Means);
        TLane within = 0;
        for (var stretch = 0; stretch < layout.Stretches; stretch++)
        {
            within += Variance(state.At(layout.Values + layout.StartOf(stretch)), length, means.At(stretch));
        }

        mixing[Mixing.Within] = within / layout.Stretches;
        mixing[Mixing.Between] = Variance(means, layout.Stretches, mixing.At(Mixing.Time));
        if (findsTime)
        {
            Centre(layout, state);
            mixing[Mixing.Time] = Time(layout, state, mixing[Mixing.Within], mixing[Mixing.Between]);
        }
    }

    /// <summary>The variance over n − 1, in one pass about the first value so that little cancels. It writes the mean.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static TLane Variance(TCursor values, int count, TCursor mean)
    {
        var origin = values[0];
        TLane evenSum = 0;
        TLane oddSum = 0;
        TLane evenSquares = 0;
        TLane oddSquares = 0;

        // The first value adds nothing, so an odd count can skip it.
        for (var index = count & 1; index < count; index += 2)
        {
            var even = values[index] - origin;
            var odd = values[index + 1] - origin;
            evenSum += even;
            oddSum += odd;
            TLane.AddProduct(ref evenSquares, even, even);
            TLane.AddProduct(ref oddSquares, odd, odd);
        }

        var sum = evenSum + oddSum;
        var shift = sum / Math.Max(1, count);
        mean[0] = origin + shift;
        return TLane.Max(evenSquares + oddSquares - (shift * sum), 0) / Math.Max(1, count - 1);
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Centre(in ReviewLayout layout, TCursor state)
    {
        var length = layout.StretchLength;
        var centred = state.At(layout.Centred);
        for (var stretch = 0; stretch < layout.Stretches; stretch++)
        {
            var values = state.At(layout.Values + layout.StartOf(stretch));
            var mean = state[layout.Means + stretch];
            for (var draw = 0; draw < length; draw++)
            {
                centred[draw] = values[draw] - mean;
            }

            for (var spare = 0; spare < ReviewLayout.LagsTogether; spare++)
            {
                centred[length + spare] = 0;
            }

            centred = centred.At(length + ReviewLayout.LagsTogether);
        }
    }

    /// <summary>
    /// Sums Geyer's initial monotone sequence: pairs of autocorrelations, each held below those before it, up to the first that is
    /// not positive. A lane that has got there keeps its answer while the others go on.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static TLane Time(in ReviewLayout layout, TCursor state, TLane within, TLane between)
    {
        var length = layout.StretchLength;
        var total = TLane.Max((within * (length - 1) / Math.Max(1, length)) + between, Tiny);
        var products = state.At(layout.Lags);
        TLane time = 2;
        TLane sum = 0;
        TLane ceiling = 1e300;
        var isGoing = TLane.IfLess(Tiny, total, 1, 0);
        for (var lag = 0; lag < length; lag += 2)
        {
            var place = lag & (ReviewLayout.LagsTogether - 1);
            if (place == 0)
            {
                LaggedProducts(layout, state, lag);
            }

            var even = lag == 0 ? 1 : 1 - ((within - (products[place] / layout.Used)) / total);
            var pair = even + 1 - ((within - (products[place + 1] / layout.Used)) / total);
            if (lag > 0)
            {
                var last = TLane.IfLess(pair, 0, TLane.Max(even, 0), even);
                time = TLane.IfLess(0, isGoing, sum + sum - 1 + last, time);
            }

            isGoing = TLane.IfLess(0, pair, isGoing, 0);
            if (lag >= length - 5 || TLane.AllLess(isGoing, 1))
            {
                break;
            }

            ceiling = TLane.Min(ceiling, pair);
            sum += ceiling;
        }

        return time;
    }

    /// <summary>Sums the products of centred draws at eight lags, over all the stretches.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void LaggedProducts(in ReviewLayout layout, TCursor state, int firstLag)
    {
        var length = layout.StretchLength;
        var stretches = layout.Stretches;
        var centred = state.At(layout.Centred);
        TLane s0 = 0;
        TLane s1 = 0;
        TLane s2 = 0;
        TLane s3 = 0;
        TLane s4 = 0;
        TLane s5 = 0;
        TLane s6 = 0;
        TLane s7 = 0;
        for (var stretch = 0; stretch < stretches; stretch++)
        {
            var later = centred.At(firstLag);
            for (var draw = 0; draw < length - firstLag; draw++)
            {
                var value = centred[draw];
                TLane.AddProduct(ref s0, value, later[0]);
                TLane.AddProduct(ref s1, value, later[1]);
                TLane.AddProduct(ref s2, value, later[2]);
                TLane.AddProduct(ref s3, value, later[3]);
                TLane.AddProduct(ref s4, value, later[4]);
                TLane.AddProduct(ref s5, value, later[5]);
                TLane.AddProduct(ref s6, value, later[6]);
                TLane.AddProduct(ref s7, value, later[7]);
                later = later.At(1);
            }

            centred = centred.At(length + ReviewLayout.LagsTogether);
        }

        var products = state.At(layout.Lags);
        products[0] = s0;
        products[1] = s1;
        products[2] = s2;
        products[3] = s3;
        products[4] = s4;
        products[5] = s5;
        products[6] = s6;
        products[7] = s7;
    }
}
