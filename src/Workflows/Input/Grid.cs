using System.Globalization;
using System.Runtime.InteropServices;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>The cells of a file as trimmed text in one buffer, whatever the format. Rows with nothing in them are left out.</summary>
/// <param name="source">The file, and the sheet if there is a choice, for messages.</param>
/// <param name="separator">What separates the cells of a text file; null for other formats.</param>
/// <param name="expectedCharacters">Room to reserve, so that the buffer is not copied as it grows.</param>
internal sealed class Grid(string source, char? separator = null, int expectedCharacters = 0)
{
    private readonly List<char> text = new(expectedCharacters);
    private readonly List<int> cellStarts = [0];
    private readonly List<CellKind> kinds = [];
    private readonly List<int> rowStarts = [0];
    private readonly List<int> rowNumbers = [];

    private enum CellKind : byte
    {
        Text,
        Number,

        /// <summary>A number that a workbook shows in per cent. The grid holds what is shown.</summary>
        PerCent,
    }

    public string Source => source;

    /// <summary>The sheet's name, in a workbook that has several.</summary>
    public string? Sheet { get; init; }

    /// <summary>Whether serial numbers count days from 1904, as in workbooks from old Macs.</summary>
    public bool CountsDaysFrom1904 { get; init; }

    /// <summary>The file's number for each column, where the grid does not hold them all.</summary>
    public int[]? ColumnNumbers { get; init; }

    /// <summary>Whether the rows are the file's columns.</summary>
    public bool IsTurned { get; private init; }

    /// <summary>Whether any cell <see cref="IsPerCent"/>.</summary>
    public bool HasPerCent { get; private set; }

    /// <summary>A doubt about the whole file that may be the true cause of an error in it.</summary>
    public string? Doubt { get; set; }

    public char? Separator => separator;

    public int RowCount => rowNumbers.Count;

    /// <summary>The length of the longest row.</summary>
    public int Width { get; private set; }

    /// <summary>A cell's text; empty beyond the ends of its row.</summary>
    public ReadOnlySpan<char> this[int row, int column]
    {
        get
        {
            if ((uint)column >= (uint)Length(row))
            {
                return [];
            }

            var cell = rowStarts[row] + column;
            return CollectionsMarshal.AsSpan(text)[cellStarts[cell]..cellStarts[cell + 1]];
        }
    }

    public int Length(int row) => rowStarts[row + 1] - rowStarts[row];

    /// <summary>Whether the file held a number here rather than text, so that its decimal mark is not in question.</summary>
    public bool IsStoredAsNumber(int row, int column) => KindOf(row, column) != CellKind.Text;

    public bool IsPerCent(int row, int column) =>
        KindOf(row, column) == CellKind.PerCent || this[row, column] is [.., '%'];

    /// <summary>The columns in which the row has something.</summary>
    public IEnumerable<int> Filled(int row) => Enumerable.Range(0, Length(row)).Where(at => !this[row, at].IsEmpty);

    public bool AreAlike(int row, int other) =>
        Enumerable
            .Range(0, Math.Max(Length(row), Length(other)))
            .All(column => this[row, column].SequenceEqual(this[other, column]));

    /// <summary>The row's number as a spreadsheet shows it.</summary>
    public int RowNumber(int row) => rowNumbers[row];

    public int ColumnNumber(int column) => ColumnNumbers?[column] ?? column + 1;

    /// <summary>"row 5", as the file has it.</summary>
    public string RowName(int row) => $"{(IsTurned ? "column" : "row")} {RowNumber(row)}";

    /// <summary>"column 2", as the file has it.</summary>
    public string ColumnName(int column) => $"{(IsTurned ? "row" : "column")} {ColumnNumber(column)}";

    public string CellName(int row, int column) =>
        IsTurned ? $"{ColumnName(column)}, {RowName(row)}" : $"{RowName(row)}, {ColumnName(column)}";

    public string Place(int row) => $"{source}, {RowName(row)}";

    public string Place(int row, int column) => $"{source}, {CellName(row, column)}";

    /// <summary>An empty grid for cells of this one, whose columns have these numbers in the file.</summary>
    public Grid Derived(int[]? columnNumbers, bool turned = false) =>
        new(source, separator)
        {
            Sheet = Sheet,
            CountsDaysFrom1904 = CountsDaysFrom1904,
            ColumnNumbers = columnNumbers,
            IsTurned = turned,
        };

    /// <summary>A copy of the rows from <paramref name="start"/> to just before <paramref name="end"/>.</summary>
    public Grid Excerpt(int start, int end)
    {
        var excerpt = Derived(ColumnNumbers, IsTurned);
        for (var row = start; row < end; row++)
        {
            for (var column = 0; column < Length(row); column++)
            {
                excerpt.AddFrom(this, row, column);
            }

            excerpt.EndRow(RowNumber(row));
        }

        return excerpt;
    }

    public void AddFrom(Grid other, int row, int column) => Add(other[row, column], other.KindOf(row, column));

    public void Add(ReadOnlySpan<char> cell) => Add(cell.Trim().Trim("\uFEFF\u200B\u200E\u200F\u001A"), CellKind.Text);

    public void AddNumber<T>(T number)
        where T : ISpanFormattable => AddFormatted(number, default, CellKind.Number);

    public void AddPerCent(double shown) => AddFormatted(shown, default, CellKind.PerCent);

    public void AddDate(DateOnly date) => AddFormatted(date, "O", CellKind.Text);

    /// <summary>Adds the date, with its time only where <see cref="LateStamps"/> needs to see it.</summary>
    public void AddTime(DateTime time, bool isUtc)
    {
        if (LateStamps.CouldBeMidnight(time.TimeOfDay))
        {
            AddFormatted(time, isUtc ? "yyyy-MM-dd HH':'mm'Z'" : "yyyy-MM-dd HH':'mm", CellKind.Text);
        }
        else
        {
            AddDate(DateOnly.FromDateTime(time));
        }
    }

    public void EndRow(int rowNumber)
    {
        var first = rowStarts[^1];
        var length = kinds.Count - first;
        if (cellStarts[first] == text.Count)
        {
            cellStarts.RemoveRange(first + 1, length);
            kinds.RemoveRange(first, length);
            return;
        }

        rowStarts.Add(first + length);
        rowNumbers.Add(rowNumber);
        Width = Math.Max(Width, length);
        InputLimits.Check(source, length, InputLimits.Columns, "columns");
        InputLimits.Check(source, RowCount, InputLimits.Rows, "rows");
        InputLimits.Check(source, kinds.Count, InputLimits.Cells, "cells");
    }

    private CellKind KindOf(int row, int column) =>
        column < Length(row) ? kinds[rowStarts[row] + column] : CellKind.Text;

    private void AddFormatted<T>(T value, ReadOnlySpan<char> format, CellKind kind)
        where T : ISpanFormattable
    {
        Span<char> cell = stackalloc char[40];
        value.TryFormat(cell, out var written, format, CultureInfo.InvariantCulture);
        Add(cell[..written], kind);
    }

    private void Add(ReadOnlySpan<char> cell, CellKind kind)
    {
        // A workbook can repeat one long shared string in every cell, so its unpacked size does not bound this.
        InputLimits.Check(source, (long)text.Count + cell.Length, InputLimits.FileBytes, "characters");
        text.AddRange(cell);
        cellStarts.Add(text.Count);
        kinds.Add(kind);
        HasPerCent |= kind == CellKind.PerCent || cell is [.., '%'];
    }
}
