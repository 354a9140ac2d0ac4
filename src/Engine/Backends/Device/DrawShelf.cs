using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Sampling;
using ILGPU;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>
/// The buffer in which a device keeps fits' draws from their first round until their last measure. A fit that finds no room has its
/// draws sent to the host, which changes no result. Only the holder of <paramref name="gate"/> may call it.
/// </summary>
internal sealed class DrawShelf(DeviceSession device, Lock gate, long mostSlots) : IDisposable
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

    /// <summary>Whether draws of this kind are kept and summarised on a device. It depends on the fit alone.</summary>
    public static bool Takes(DrawStore draws) => !draws.HasPaths && KernelReview.Takes(draws);

    /// <summary>Where a fit's draws begin, if they are here.</summary>
    public int? PlaceOf(DrawStore? draws) => draws?.Remote is ShelvedDraws { Evicted: null } own && own.Shelf == this ? own.Start : null;

    public bool WasGiven(DrawStore draws) => draws.Remote is ShelvedDraws own && own.Shelf == this;

    /// <summary>Makes room for each fit's current round, and moves its earlier draws there. Those that it cannot keep go to the host.</summary>
    public void Open(IReadOnlyList<DrawStore> stores)
    {
        bool CanKeep(DrawStore draws) => Takes(draws) && (draws.Filled == 0 || PlaceOf(draws) is not null);
        Grow(stores.Where(CanKeep).Sum(draws => (long)draws.Parameters * draws.Count));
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
            draws.Evicted = draws.Download();
            draws.Dispose();
        }

        mostSlots = 0;
        Dispose();
        return true;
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
            Chains = draws.Parameters * draws.Chains,
            OldLength = draws.Remote!.Length,
            NewLength = draws.Length,
        };

    private bool TryMove(Move[] moves)
    {
        if (moves.Length == 0)
        {
            return true;
        }

        try
        {
            using var scratch = new DeviceMemory(device);
            device.Start(SummaryKernels.Regroup, moves.Length * SummaryKernels.Team, new MoveLaunch { Moves = scratch.Upload<Move>(moves), Shelf = View!.Value });
            device.Wait();
            return true;
        }
        catch (Exception error) when (DriverErrors.MayBeLackOfMemory(error))
        {
            return false;
        }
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
            if (free.Take(draws.Parameters * draws.Count) is not { } start)
            {
                return null;
            }

            var room = new ShelvedDraws(this, start, draws.Parameters, draws.Chains, draws.Length);
            held.Add(room);
            return room;
        }
    }

    private double[][] Download(ShelvedDraws draws)
    {
        lock (gate)
        {
            if (draws.Evicted is { } evicted)
            {
                return evicted;
            }

            var values = new double[draws.Size];
            DriverErrors.Reporting(device, () => device.Download(View!.Value.SubView(draws.Start, values.Length), values.AsSpan()));
            return [.. values.Chunk(draws.Count)];
        }
    }

    private void Return(ShelvedDraws draws)
    {
        lock (books)
        {
            if (held.Remove(draws))
            {
                free.Return(draws.Start, draws.Size);
            }
        }
    }

    /// <summary>One fit's draws, parameter after parameter and within one chain after chain.</summary>
    private sealed class ShelvedDraws(DrawShelf shelf, int start, int parameters, int chains, int length) : IRemoteDraws
    {
        public DrawShelf Shelf => shelf;

        public int Start => start;

        public int Length => length;

        public int Count => chains * length;

        public int Size => parameters * Count;

        /// <summary>The draws, once the shelf has had to give them up.</summary>
        public double[][]? Evicted { get; set; }

        public double[][] Download() => shelf.Download(this);

        public void Dispose() => shelf.Return(this);
    }
}
