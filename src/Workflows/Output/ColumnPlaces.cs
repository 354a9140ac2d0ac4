using System.Runtime.CompilerServices;

namespace CoVaR.Gpu.Workflows.Output;

/// <summary>
/// Finds a table's columns by name. Callers ask for the same names in the same order at every row, so each column
/// remembers which was asked for after it, and most look-ups are one comparison of references.
/// </summary>
internal sealed class ColumnPlaces
{
    private readonly Dictionary<string, Column> byName = [];
    private Column last = new(place: -1);

    /// <summary>Of columns with one name, the last is found.</summary>
    public ColumnPlaces(IEnumerable<string> names)
    {
        var place = 0;
        foreach (var name in names)
        {
            byName[name] = new Column(place++);
        }

        Names = [.. byName.Keys];
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>The place from 0; −1 if there is no such column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Of(string name)
    {
        if (!ReferenceEquals(name, last.NextName))
        {
            LearnNext(name);
        }

        last = last.Next!;
        return last.Place;
    }

    private void LearnNext(string name)
    {
        if (!byName.TryGetValue(name, out var column))
        {
            column = new Column(place: -1);
            byName[name] = column;
        }

        last.NextName = name;
        last.Next = column;
    }

    private sealed class Column(int place)
    {
        public int Place => place;

        public string? NextName { get; set; }

        public Column? Next { get; set; }
    }
}
