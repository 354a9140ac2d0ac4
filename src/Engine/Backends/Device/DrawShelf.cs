using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Sampling;
using ILGPU;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>
/// The buffer in which a device keeps fits' draws from their first round until their last measure. A fit that finds no room has its
/// draws sent to the host, which changes no result. Only the holder of <paramref name="gate"/> may call it, except where a method says so.
/// </summary>
internal sealed class DrawShelf(DeviceSession device, Lock gate, long mostSlots, bool takesPaths) : IDisposable
{
    /// <summary>Its size over that of the batch that it is made for: two batches run at once, and later rounds are longer.</summary>
    private const int Headroom = 6;

    /// <summary>Guards <see cref="free"/> and <see cref="held"/>, so that giving room back never waits for the device.</summary>
    private readonly Lock books = new();
    private readonly HashSet<ShelvedDraws> held = [];
    private readonly DeviceMemory memory = new(device);
    private FreeList free = new(0);

    /// <summary>The buffer, if there is one.</summary>
    public ArrayView<double>? View { get; private set; }

    public long Slots => View?.Length ?? 0;

    /// <summary>Whether draws of this kind are kept and summarised on a device. It depends on the fit and the options alone.</summary>
    public bool Takes(DrawStore draws) => (takesPaths || !draws.HasPaths) && draws.KeepsEveryPath && KernelReview.Takes(draws);

    /// <summary>Where a fit's draws begin, if they are here.</summary>
    public int? PlaceOf(DrawStore? draws) => draws?.Remote is ShelvedDraws { Evicted: null } own && own.Shelf == this ? own.Start : null;

    public bool WasGiven(DrawStore draws) => draws.Remote is ShelvedDraws own && own.Shelf == this;

    /// <summary>Makes room for each fit's current round, and moves its earlier draws there. Those that it cannot keep go to the host.</summary>
    public void Open(IReadOnlyList<DrawStore> stores)
    {
        bool CanKeep(DrawStore draws) => Takes(draws) && (draws.Filled == 0 || PlaceOf(draws) is not null);
        Grow(stores.Where(CanKeep).Sum(draws => (long)ShelvedDraws.ColumnsOf(draws) * draws.Count));
        var placed = stores.Select(draws => CanKeep(draws) ? Take(draws) : null).ToList();
        if (!TryMove([.. stores.Zip(placed).Where(pair => pair.Second is not null && pair.First.Filled > 0).Select(pair => MoveOf(pair.First, pair.Second!))]))
        {
            placed.ForEach(room => room?.Dispose());
            placed = placed.ConvertAll(ShelvedDraws? (_) => null);
        }

        foreach (var (draws, room) in stores.Zip(placed))
        {
            if (room is not null)
            {
                draws.KeepIn(room);
            }
            else
            {
                draws.BringHome();
            }
        }
    }

    /// <summary>Sends all the draws to the host, and frees the buffer for good. Returns whether there was one.</summary>
    public bool Evict()
    {
        if (View is null)
        {
            return false;
        }

        ShelvedDraws[] all;
        lock (books)
        {
            all = [.. held];
        }

        foreach (var draws in all)
        {
            draws.Evicted = Read(draws, 0, draws.Size);
            draws.Dispose();
        }

        mostSlots = 0;
        Dispose();
        return true;
    }

    /// <summary>Some of a fit's values, from any thread.</summary>
    public double[] Read(ShelvedDraws draws, int first, int length)
    {
        lock (gate)
        {
            if (draws.Evicted is { } evicted)
            {
                return evicted[first..(first + length)];
            }

            var values = new double[length];
            DriverErrors.Reporting(device, () => device.Download(View!.Value.SubView(draws.Start + first, length), values.AsSpan()));
            return values;
        }
    }

    /// <summary>The sum of each of some columns of a fit, from any thread. Null if they have left, or the device refuses memory.</summary>
    public double[]? Sum(ShelvedDraws draws, int firstColumn, int columns)
    {
        var sums = new double[columns];
        void Run(DeviceMemory scratch)
        {
            var first = draws.Start + (firstColumn * draws.Count);
            var launch = new SumLaunch { Columns = View!.Value, Sums = scratch.Allocate<double>(columns), First = first, Count = draws.Count };
            device.Start(SummaryKernels.SumColumns, columns, launch);
            device.Download(launch.Sums, sums.AsSpan());
        }

        lock (gate)
        {
            return draws.Evicted is null && TryRun(Run) ? sums : null;
        }
    }

    /// <summary>Takes a fit's room back, from any thread.</summary>
    public void Return(ShelvedDraws draws)
    {
        lock (books)
        {
            if (held.Remove(draws))
            {
                free.Return(draws.Start, draws.Size);
            }
        }
    }

    public void Dispose()
    {
        memory.Dispose();
        View = null;
        lock (books)
        {
            free = new FreeList(0);
            held.Clear();
        }
    }

    private Move MoveOf(DrawStore draws, ShelvedDraws room) =>
        new()
        {
            From = PlaceOf(draws)!.Value + draws.RemoteEvery - 1,
            To = room.Start,
            Every = draws.RemoteEvery,
            Count = draws.Filled,
            Chains = ShelvedDraws.ColumnsOf(draws) * draws.Chains,
            OldLength = draws.Remote!.Length,
            NewLength = draws.Length,
        };

    private bool TryMove(Move[] moves) =>
        moves.Length == 0
        || TryRun(scratch =>
        {
            device.Start(SummaryKernels.Regroup, moves.Length * SummaryKernels.Team, new MoveLaunch { Moves = scratch.Upload<Move>(moves), Shelf = View!.Value });
            device.Wait();
        });

    /// <summary>Returns false if the device refuses memory.</summary>
    private bool TryRun(Action<DeviceMemory> work)
    {
        var isDone = false;
        DriverErrors.Reporting(device, () =>
        {
            try
            {
                using var scratch = new DeviceMemory(device);
                work(scratch);
                isDone = true;
            }
            catch (Exception error) when (DriverErrors.MayBeLackOfMemory(error))
            {
                // The caller does the work on the host.
            }
        });
        return isDone;
    }

    /// <summary>An empty shelf is made anew if it is too small for a batch. A driver that refuses the memory is asked for half.</summary>
    private void Grow(long needed)
    {
        lock (books)
        {
            if (held.Count > 0 || Slots >= Math.Min(mostSlots, Headroom * needed / 2))
            {
                return;
            }
        }

        Dispose();
        for (var slots = Math.Min(mostSlots, Headroom * needed); slots > 0 && View is null; slots = mostSlots)
        {
            try
            {
                // A driver may find the memory only at its first use.
                var view = memory.Allocate<double>(slots);
                device.Upload([0.0], view);
                View = view;
                free = new FreeList((int)slots);
            }
            catch (Exception error) when (DriverErrors.MayBeLackOfMemory(error))
            {
                memory.Dispose();
                mostSlots = slots / 2;
            }
        }
    }

    private ShelvedDraws? Take(DrawStore draws)
    {
        lock (books)
        {
            if (free.Take(ShelvedDraws.ColumnsOf(draws) * draws.Count) is not { } start)
            {
                return null;
            }

            var room = new ShelvedDraws(this, start, draws);
            held.Add(room);
            return room;
        }
    }
}
