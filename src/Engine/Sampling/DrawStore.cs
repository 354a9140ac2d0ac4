using System.Numerics;
using System.Runtime.CompilerServices;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Sampling;

/// <summary>
/// The draws of one fit. Draw i of a chain is its state after (i + 1)·<see cref="Thin"/> sweeps past warm-up. Every draw's
/// parameters are kept, but only an evenly spaced, bounded number of the trends' paths. Chains may be written concurrently.
/// Draws that a device keeps come to the host only if they are read.
/// </summary>
internal sealed class DrawStore(Regression regression, int chains, int thin)
{
    private readonly int pathCapacity = regression.Trends == 0 ? 0 : PathCapacity(regression.Dates);
    private double[][]? values;
    private float[]?[]? paths = [];
    private int pathStride = 1;
    private bool isReleased;

    public int Chains => chains;

    /// <summary>The values in one draw.</summary>
    public int Parameters => regression.Parameters;

    /// <summary>The draws of all chains at the end of the current round.</summary>
    public int Count => chains * Length;

    public int Trends => regression.Trends;

    public int Dates => regression.Dates;

    public bool HasPaths => pathCapacity > 0;

    /// <summary>Whether every draw so far is whole. Without trends, all are.</summary>
    public bool KeepsEveryPath { get; private set; } = true;

    /// <summary>The draws, if a device keeps them.</summary>
    public IRemoteDraws? Remote { get; private set; }

    /// <summary>One in this many of the <see cref="Remote"/> draws belongs to the current round's store.</summary>
    public int RemoteEvery { get; private set; } = 1;

    /// <summary>Sweeps for each draw.</summary>
    public int Thin { get; private set; } = thin;

    /// <summary>Draws a chain from earlier rounds. A back end fills the places from here to <see cref="Length"/>.</summary>
    public int Filled { get; private set; }

    /// <summary>Draws a chain at the end of the current round.</summary>
    public int Length { get; private set; }

    /// <summary>One parameter's draws, chain after chain.</summary>
    public double[] this[int parameter] => Values[parameter];

    /// <summary>Every parameter's draws.</summary>
    public double[][] Values => values ?? Fetch();

    private float[]?[] Paths => paths ??= KeptOf(Held.DownloadPaths(), Held.Length, RemoteEvery);

    private IRemoteDraws Held => Remote ?? throw new ObjectDisposedException(nameof(DrawStore));

    /// <summary>The most paths that a fit keeps; it keeps at least half as many once it has them.</summary>
    public static int PathCapacity(int dates) => Math.Clamp(2_000_000 / dates, 1000, 4000);

    /// <summary>Opens a round: keeps every <paramref name="every"/>th draw so far, and makes room for <paramref name="length"/> a chain.</summary>
    public void Extend(int length, int every = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(Length % every, 0);
        var (before, kept) = (Length, Length / every);
        values = Remote is null && values is not null ? Array.ConvertAll(values, own => Regroup(own, before, every, length)) : null;
        RemoteEvery *= every;
        (Thin, Filled, Length) = (Thin * every, kept, length);
        if (HasPaths)
        {
            var pathsPerChain = Math.Max(1, pathCapacity / chains);
            pathStride = Math.Min((int)BitOperations.RoundUpToPowerOf2((uint)((length + pathsPerChain - 1) / pathsPerChain)), length);
            KeepsEveryPath &= pathStride == 1 && chains <= pathCapacity;
            paths = Remote is null ? KeptOf(paths!, before, every) : null;
        }
    }

    /// <summary>Stores a draw: the coefficients, σ, then each trend's s².</summary>
    public void Set(int chain, int draw, ReadOnlySpan<double> parameters)
    {
        var place = (chain * Length) + draw;
        var columns = Values;
        for (var parameter = 0; parameter < columns.Length; parameter++)
        {
            columns[parameter][place] = parameters[parameter];
        }
    }

    /// <summary>Hands the current round's draws to a device, in place of any that it kept before.</summary>
    public void KeepIn(IRemoteDraws remote)
    {
        Remote?.Dispose();
        Remote = remote;
        RemoteEvery = 1;
        values = null;
        paths = HasPaths ? null : [];
    }

    /// <summary>Takes the draws back from a device for good, so that the host can write the rest.</summary>
    public void BringHome()
    {
        _ = Values;
        _ = Paths;
        Remote?.Dispose();
        Remote = null;
    }

    /// <summary>Frees the memory of the draws, here and on any device. None may be read afterwards.</summary>
    public void Release()
    {
        Remote?.Dispose();
        Remote = null;
        isReleased = true;
        SpareColumns.Give(values ?? []);
        values = null;
    }

    /// <summary>The draws of a form over a whole draw, chain after chain.</summary>
    public double[] Of(LinearForm form)
    {
        var sums = Columns.Filled(Count, form.Offset);
        for (var index = 0; index < form.Weights.Length; index++)
        {
            if (form.Weights[index] != 0)
            {
                Vectors.AddScaled(sums, form.Weights[index], this[index]);
            }
        }

        return sums;
    }

    public bool KeepsPaths(int chain, int draw) => chain < pathCapacity && (draw + 1) % pathStride == 0;

    /// <summary>Stores d₀ at every date, then d₁ (see <see cref="Regression"/>), for a draw that <see cref="KeepsPaths"/>.</summary>
    public void SetPaths(int chain, int draw, float[] deviations) => Paths[(chain * Length) + draw] = deviations;

    /// <summary>The paths of the draw at a place in a parameter's array, if they were kept.</summary>
    public float[]? PathsAt(int place) => pathCapacity == 0 ? null : Paths[place];

    /// <summary>One parameter's median, for which no other's draws leave a device.</summary>
    public double Median(int parameter) => SampleQuantile.Of(values is null && Remote is { } remote ? remote.Download(parameter) : this[parameter], 0.5);

    /// <summary>The sum of the paths that were kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] SumPaths()
    {
        if (Remote?.SumPaths() is { } found)
        {
            return found;
        }

        var sums = new double[Trends * Dates];
        foreach (var path in Paths)
        {
            var date = 0;
            for (; date + Vector<float>.Count <= path?.Length; date += Vector<float>.Count)
            {
                Vector.Widen(new Vector<float>(path, date), out var first, out var second);
                (new Vector<double>(sums, date) + first).CopyTo(sums, date);
                (new Vector<double>(sums, date + Vector<double>.Count) + second).CopyTo(sums, date + Vector<double>.Count);
            }

            for (; date < path?.Length; date++)
            {
                sums[date] += path[date];
            }
        }

        return sums;
    }

    /// <summary>Earlier paths in their places for the current round, less those that it does not keep.</summary>
    private float[]?[] KeptOf(float[]?[] earlier, int before, int every)
    {
        var kept = Regroup(earlier, before, every, Length);
        for (var place = 0; place < kept.Length; place++)
        {
            kept[place] = KeepsPaths(place / Length, place % Length) ? kept[place] : null;
        }

        return kept;
    }

    /// <summary>Threads that get here together all go on with the first one's arrays.</summary>
    private double[][] Fetch()
    {
        ObjectDisposedException.ThrowIf(isReleased, this);
        double[] DrawsOf(int parameter) =>
            Remote is { } remote ? Regroup(remote.Download(parameter), remote.Length, RemoteEvery, Length)
            : Filled == 0 ? SpareColumns.Take(Count)
            : new double[Count];
        double[][] fetched = [.. Enumerable.Range(0, Parameters).Select(DrawsOf)];
        return Interlocked.CompareExchange(ref values, fetched, null) ?? fetched;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T[] Regroup<T>(T[] source, int before, int every, int length)
    {
        var target = new T[chains * length];
        for (var chain = 0; chain < chains; chain++)
        {
            for (var draw = 0; draw < before / every; draw++)
            {
                target[(chain * length) + draw] = source[(chain * before) + ((draw + 1) * every) - 1];
            }
        }

        return target;
    }
}
