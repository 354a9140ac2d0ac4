namespace CoVaR.Gpu.Workflows.Report;

/// <summary>A slice as the page holds it: one or more packed blocks of rows.</summary>
internal sealed record Slice(SliceKey Key, List<byte[]> Blocks);

/// <summary>
/// The slices of one table that go into the page: the first by <see cref="Place"/>, as many as fit. It never holds more than its
/// room, and ends the same in whatever order they arrive.
/// </summary>
internal sealed class Shelf(Excerpt excerpt, long room)
{
    private readonly SortedList<Place, Slice> kept = [];
    private readonly Dictionary<string, bool> isWhole = [];
    private Place? firstEvicted;

    public Excerpt Excerpt => excerpt;

    public IEnumerable<Slice> Slices => kept.Values;

    /// <summary>The bytes that the slices take in the page.</summary>
    public long Size { get; private set; }

    /// <summary>How many institutions, or else systems or scenarios, the table has.</summary>
    public int Subjects => isWhole.Count;

    /// <summary>Those of them that lack a slice.</summary>
    public IReadOnlySet<string> LeftOut => isWhole.Where(subject => !subject.Value).Select(subject => subject.Key).ToHashSet();

    /// <summary>Notes that the table has this slice, and says whether to pack it.</summary>
    public bool Admits(SliceKey key, Place place, bool wanted)
    {
        var admitted = wanted && !IsClosedTo(place);

        // A fit of the system alone belongs to no institution, and is not counted as one.
        if (excerpt.SlicedBy != SlicedBy.Institution || key.Institution.Length > 0)
        {
            isWhole[key.Subject] = admitted && isWhole.GetValueOrDefault(key.Subject, true);
        }

        return admitted;
    }

    public void Add(SliceKey key, Place place, byte[] block)
    {
        if (IsClosedTo(place))
        {
            return;
        }

        if (!kept.TryGetValue(place, out var slice))
        {
            kept[place] = slice = new Slice(key, []);
            Size += LabelSize(key);
        }

        slice.Blocks.Add(block);
        for (Size += PackedJson.SizeInPage(block); Size > room && kept.Count > 0; kept.RemoveAt(kept.Count - 1))
        {
            (firstEvicted, var last) = (kept.Keys[^1], kept.Values[^1]);
            Size -= LabelSize(last.Key) + last.Blocks.Sum(PackedJson.SizeInPage);
            if (isWhole.ContainsKey(last.Key.Subject))
            {
                isWhole[last.Key.Subject] = false;
            }
        }
    }

    // JSON spends at most six bytes on a character.
    private long LabelSize(SliceKey key) => 40 + excerpt.Table.Name.Length + (6 * (key.Scenario.Length + key.System.Length + key.Institution.Length));

    private bool IsClosedTo(Place place) => firstEvicted is { } evicted && place.CompareTo(evicted) >= 0;
}
