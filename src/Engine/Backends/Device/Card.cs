using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>One device as a run uses it: by one thread at a time, within a budget of memory, and with a shelf for draws.</summary>
internal sealed class Card : IDisposable
{
    /// <summary>Kernels index memory with 32 bits, and the host stages a batch's data in one array.</summary>
    private const long MostSlots = 1 << 29;

    private readonly Lock gate = new();

    /// <summary>What a batch may take, once the device has refused memory.</summary>
    private long shrunkSlots = long.MaxValue;

    public Card(DeviceSession session, ComputeOptions options)
    {
        Session = session;
        AllowedSlots = Math.Min(MostSlots, (options.DeviceMemory ?? (session.Info.Memory / 2)) / sizeof(double));
        Shelf = new DrawShelf(session, gate, AllowedSlots / 3, takesPaths: options.SmootherOnDevice);
    }

    public DeviceSession Session { get; }

    public DrawShelf Shelf { get; }

    public long AllowedSlots { get; }

    /// <summary>The size to aim a batch at.</summary>
    public long BudgetSlots => Math.Min(shrunkSlots, AllowedSlots - Shelf.Slots);

    /// <summary>The card that was given the first of these draws that any was given.</summary>
    public static Card? HomeOf(IReadOnlyList<Card> cards, IEnumerable<DrawStore?> stores) =>
        stores.OfType<DrawStore>().SelectMany(draws => cards.Where(card => card.Shelf.WasGiven(draws))).FirstOrDefault();

    /// <summary>Runs work that has the device to itself.</summary>
    /// <exception cref="DeviceException">The device failed.</exception>
    public void Use(Action work)
    {
        lock (gate)
        {
            DriverErrors.Reporting(Session, work);
        }
    }

    /// <summary>Lowers the budget to half of what the device has just refused.</summary>
    public void Shrink(long refusedSlots) => shrunkSlots = Math.Min(BudgetSlots, refusedSlots) / 2;

    public void Dispose() => Shelf.Dispose();
}
