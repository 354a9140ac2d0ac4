using System.Buffers;
using System.Runtime.CompilerServices;
using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Kernels.Lanes;
using CoVaR.Gpu.Kernels.Random;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Packing;

/// <summary>
/// A fit in the form that the kernels read, and its chains' state between rounds. Each round has a random stream of its own
/// and counts its sweeps from 0, so chains of different ages can run side by side.
/// </summary>
internal abstract class PackedFit(ChainSet set, Coordinates coordinates)
{
    private double[] carried = [];
    private int round = -1;

    public ChainSet Set => set;

    /// <summary>The smallest shape that holds this fit in the current round.</summary>
    public Shape Shape { get; private set; }

    /// <summary>The sweeps of the current round, warm-up included.</summary>
    public int Sweeps => Shape.Warmup + ((set.Draws.Length - set.Draws.Filled) * set.Draws.Thin);

    protected Coordinates Coordinates => coordinates;

    /// <summary>Opens the next round of each fit in a batch, starting those that are new. A fit that has failed is left out.</summary>
    public static PackedFit[] OpenRound(IReadOnlyList<ChainSet> batch, Workers workers)
    {
        workers.For(batch.Count, index => batch[index]
                .Attempt(() =>
                {
                    var chains = batch[index];
                    chains.Continuation ??= chains.Regression.Trends == 0 ? PackedStaticFit.Of(chains) : new PackedDynamicFit(chains);
                    ((PackedFit)chains.Continuation).OpenRound();
                }));
        return [.. batch.Where(chains => chains.Failure is null).Select(chains => (PackedFit)chains.Continuation!)];
    }

    /// <summary>Writes the fit's data, padded to a shape at least as large as its own, over whatever the slots held.</summary>
    public abstract void Write(Shape shape, Span<double> data);

    /// <summary>A chain's <see cref="Shape.CarriedSlots"/>: read before a round and written after it.</summary>
    public Span<double> Carried(int chain) => carried.AsSpan(chain * Shape.CarriedSlots, Shape.CarriedSlots);

    /// <summary>The draw that the state is once <paramref name="done"/> sweeps of this round have run, or −1.</summary>
    public int DrawAfter(int done) =>
        done > Shape.Warmup && done <= Sweeps && (done - Shape.Warmup) % set.Draws.Thin == 0
            ? set.Draws.Filled + ((done - Shape.Warmup) / set.Draws.Thin) - 1
            : -1;

    /// <summary>
    /// Stores a draw from a chain's <see cref="Shape.DrawSlots"/>, which lie <paramref name="stride"/> apart. Its coefficients stay in the
    /// sampler's coordinates until <see cref="Convert"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Store(int chain, int draw, ReadOnlySpan<double> slots, int stride)
    {
        var draws = set.Draws;
        var count = coordinates.Origin.Length;
        var place = (chain * draws.Length) + draw;
        var columns = draws.Values;
        for (var index = 0; index < count; index++)
        {
            columns[index][place] = slots[(Slot.Coefficients - Slot.Sigma + index) * stride];
        }

        for (var index = count; index < columns.Length; index++)
        {
            columns[index][place] = slots[(index - count) * stride];
        }

        if (draws.HasPaths)
        {
            StorePaths(chain, draw, slots[((Shape.Paths - Slot.Sigma) * stride)..], stride);
        }
    }

    /// <summary>Turns the coefficients that one chain stored in this round into the regression's own.</summary>
    public void Convert(int chain)
    {
        var draws = set.Draws;
        var count = Shape.Coefficients;
        var length = draws.Length - draws.Filled;
        Span<double> Stored(int coefficient) => draws[coefficient].AsSpan((chain * draws.Length) + draws.Filled, length);
        var points = ArrayPool<double>.Shared.Rent(checked(count * length));
        for (var axis = 0; axis < count; axis++)
        {
            Stored(axis).CopyTo(points.AsSpan(axis * length));
        }

        for (var coefficient = 0; coefficient < count; coefficient++)
        {
            var values = Stored(coefficient);
            values.Fill(coordinates.Origin[coefficient]);
            for (var axis = 0; axis < count; axis++)
            {
                Vectors.AddScaled(values, coordinates.Axes[axis][coefficient], points.AsSpan(axis * length, length));
            }
        }

        ArrayPool<double>.Shared.Return(points);
    }

    /// <summary>Stores a draw as a device writes it: the regression's parameters in their order, and then each date's levels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StoreFromDevice(int chain, int draw, ReadOnlySpan<double> slots, int stride)
    {
        var draws = set.Draws;
        for (var parameter = 0; parameter < draws.Parameters; parameter++)
        {
            draws[parameter][(chain * draws.Length) + draw] = slots[parameter * stride];
        }

        if (draws.HasPaths)
        {
            StorePaths(chain, draw, slots[(draws.Parameters * stride)..], stride);
        }
    }

    /// <summary>Writes the origin of its coordinates, and then each axis.</summary>
    public void WriteCoordinates(Span<double> target)
    {
        coordinates.Origin.CopyTo(target);
        for (var axis = 0; axis < Shape.Coefficients; axis++)
        {
            coordinates.Axes[axis].CopyTo(target[((axis + 1) * Shape.Coefficients)..]);
        }
    }

    /// <summary>Completes a shape with what is particular to the model.</summary>
    protected abstract Shape Complete(Shape shape);

    /// <summary>Turns a state whose coefficients are standard normals into a start that is wider than the posterior.</summary>
    protected abstract void Start(Span<double> state, ReadOnlySpan<double> spareNormals);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StorePaths(int chain, int draw, ReadOnlySpan<double> levels, int stride)
    {
        if (!set.Draws.KeepsPaths(chain, draw))
        {
            return;
        }

        var trends = Shape.Trends;
        var dates = set.Regression.Dates;
        var paths = GC.AllocateUninitializedArray<float>(trends * dates);
        for (var trend = 0; trend < trends; trend++)
        {
            for (var date = 0; date < dates; date++)
            {
                paths[(trend * dates) + date] = (float)levels[((date * trends) + trend) * stride];
            }
        }

        set.Draws.SetPaths(chain, draw, paths);
    }

    private void OpenRound()
    {
        round++;
        Shape = Complete(
            KernelData.ShapeOf(set.Regression) with
            {
                Warmup = round == 0 ? set.Plan.Warmup : 0,
                Fast = set.Plan.Sampler == Sampler.Fast ? 1 : 0,
            }
        );
        if (round == 0)
        {
            carried = new double[checked(set.Plan.Chains * Shape.CarriedSlots)];
        }

        for (var chain = 0; chain < set.Plan.Chains; chain++)
        {
            if (round == 0 && chain % set.Plan.ChainsPerStart > 0)
            {
                Carried(chain - 1).CopyTo(Carried(chain));
            }
            else if (round == 0)
            {
                var normals = StartingNormals(chain);
                normals.AsSpan(0, Shape.Coefficients).CopyTo(Carried(chain)[Slot.Coefficients..]);
                Start(Carried(chain), normals.AsSpan(Shape.VectorSlots));
            }

            KernelData.WriteStream(Carried(chain), StreamOf(chain));
        }
    }

    private ulong StreamOf(int chain) => set.Plan.Key ^ (((ulong)round << 32) | (uint)chain);

    private unsafe double[] StartingNormals(int chain)
    {
        var normals = new double[Shape.VectorSlots + 4];
        var stream = stackalloc double[2];
        KernelData.WriteStream(new Span<double>(stream, 2), StreamOf(chain));
        fixed (double* target = normals)
        {
            Variates<ScalarLane, LaneCursor<ScalarLane>>.Normals(
                new((ScalarLane*)stream),
                0,
                Purpose.Start,
                normals.Length / 4,
                new((ScalarLane*)target)
            );
        }

        return normals;
    }
}
