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
    private readonly List<bool> storedAsNumber = [];
    private readonly List<int> rowStarts = [0];
    private readonly List<int> rowNumbers = [];

    public string Source => source;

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
    public bool IsStoredAsNumber(int row, int column) => column < Length(row) && storedAsNumber[rowStarts[row] + column];

    public bool AreAlike(int row, int other) =>
        Enumerable.Range(0, Math.Max(Length(row), Length(other))).All(column => this[row, column].SequenceEqual(this[other, column]));

    /// <summary>The row's number as a spreadsheet shows it.</summary>
    public int RowNumber(int row) => rowNumbers[row];

    public string Place(int row) => $"{source}, row {rowNumbers[row]}";

    public string Place(int row, int column) => $"{Place(row)}, column {column + 1}";

    public void Add(ReadOnlySpan<char> cell) => Add(cell.Trim().Trim("\uFEFF\u200B\u200E\u200F\u001A"), isNumber: false);

    public void AddNumber<T>(T number)
        where T : ISpanFormattable => AddFormatted(number, default, isNumber: true);

    public void AddDate(DateOnly date) => AddFormatted(date, "O", isNumber: false);

    public void EndRow(int rowNumber)
    {
        var first = rowStarts[^1];
        var length = storedAsNumber.Count - first;
        if (cellStarts[first] == text.Count)
        {
            cellStarts.RemoveRange(first + 1, length);
            storedAsNumber.RemoveRange(first, length);
            return;
        }

        rowStarts.Add(first + length);
        rowNumbers.Add(rowNumber);
        Width = Math.Max(Width, length);
        InputLimits.Check(source, length, InputLimits.Columns, "columns");
        InputLimits.Check(source, RowCount, InputLimits.Rows, "rows");
        InputLimits.Check(source, storedAsNumber.Count, InputLimits.Cells, "cells");
    }

    private void AddFormatted<T>(T value, ReadOnlySpan<char> format, bool isNumber)
        where T : ISpanFormattable
    {
        Span<char> cell = stackalloc char[40];
        value.TryFormat(cell, out var written, format, CultureInfo.InvariantCulture);
        Add(cell[..written], isNumber);
    }

    private void Add(ReadOnlySpan<char> cell, bool isNumber)
    {
        // A workbook can repeat one long shared string in every cell, so its unpacked size does not bound this.
        InputLimits.Check(source, (long)text.Count + cell.Length, InputLimits.FileBytes, "characters");
        text.AddRange(cell);
        cellStarts.Add(text.Count);
        storedAsNumber.Add(isNumber);
    }
}
