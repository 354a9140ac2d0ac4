using System.Globalization;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>Prints rows in aligned columns, and only the first rows of a long table.</summary>
internal static class TextTable
{
    private const int RowsShown = 25;
    private const int LongestCell = 32;

    /// <summary>Prints the table.</summary>
    /// <param name="screen">Where to.</param>
    /// <param name="columns">The columns; a null one is left out.</param>
    /// <param name="rows">The items, one a row.</param>
    /// <param name="file">The file that holds every row.</param>
    public static void Show<T>(Screen screen, IEnumerable<TextColumn<T>?> columns, IReadOnlyList<T> rows, string file)
    {
        var aligned = columns
            .OfType<TextColumn<T>>()
            .Select(column =>
            {
                string Cell(T row) =>
                    Shortened(Screen.Printable(column.Cell(row))) + (column.IsMarked(row) ? " *" : "");
                var cells = rows.Take(RowsShown).Select(Cell).Prepend(column.Heading).ToList();
                var width = cells.Max(cell => cell.Length);
                return cells.ConvertAll(cell => column.IsName ? cell.PadRight(width) : cell.PadLeft(width));
            })
            .ToList();
        for (var line = 0; line < aligned[0].Count; line++)
        {
            screen.Print(string.Join("  ", aligned.Select(cells => cells[line])).TrimEnd());
        }

        if (rows.Count > RowsShown)
        {
            screen.Print($"and {rows.Count - RowsShown} more in {file}");
        }
    }

    /// <summary>A format that gives the largest of the values three significant digits, whatever the units. NaN gives "".</summary>
    public static Func<double, string> FormatFor(IEnumerable<double> values)
    {
        var largest = values.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty(0).Max();
        var format = $"F{(largest == 0 ? 2 : (int)Math.Clamp(2 - Math.Floor(Math.Log10(largest)), 0, 15))}";
        return value => double.IsNaN(value) ? "" : value.ToString(format, CultureInfo.InvariantCulture);
    }

    private static string Shortened(string cell) =>
        cell.Length <= LongestCell ? cell : cell[..(LongestCell - (char.IsHighSurrogate(cell[LongestCell - 2]) ? 2 : 1))] + "…";
}

/// <summary>A column of a <see cref="TextTable"/>. Names go to the left, all else to the right.</summary>
internal sealed record TextColumn<T>(string Heading, Func<T, string> Cell, bool IsName = false)
{
    /// <summary>Whether a row's cell gets an asterisk, which no shortening cuts off.</summary>
    public Func<T, bool> IsMarked { get; init; } = _ => false;
}
