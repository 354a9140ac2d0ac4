using System.Text;
using Sylvan.Data.Csv;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Reads CSV and its relatives, finding the separator.</summary>
internal static class DelimitedText
{
    // The comma is last because it also occurs inside numbers and dates.
    private const string Separators = "\t;|,";
    private const int EnoughLines = 30;

    public static Grid Read(string path, byte[] bytes, Encoding encoding)
    {
        StreamReader Open() => new(new MemoryStream(bytes), encoding);
        var separator = FindSeparator(path, Open());
        var grid = new Grid(path, separator, bytes.Length);
        var rowNumber = 0;
        try
        {
            using var reader = CsvDataReader.Create(
                Open(),
                new CsvDataReaderOptions
                {
                    HasHeaders = false,
                    Delimiter = separator,
                    CsvStyle = CsvStyle.Lax,
                    Comment = '\0',
                    MaxBufferSize = InputLimits.LineCharacters,
                }
            );
            while (reader.Read())
            {
                AddRow(grid, reader, ++rowNumber);
            }
        }
        catch (CsvRecordTooLargeException problem)
        {
            throw new InputException(
                "open-quote",
                $"{path}, row {rowNumber + 1}: a quote is not closed, or the row has more than {InputLimits.LineCharacters:N0} characters, which is the limit.",
                problem
            );
        }
        catch (CsvFormatException problem)
        {
            throw new InputException("open-quote", $"{path}, row {rowNumber + 1}: a quote is out of place.", problem);
        }

        return grid;
    }

    private static void AddRow(Grid grid, CsvDataReader reader, int rowNumber)
    {
        var separator = grid.Separator!.Value;
        for (var column = 0; column < reader.RowFieldCount; column++)
        {
            var cell = reader.GetFieldSpan(column);

            // A title may span lines. A cell that holds separators, digits and line breaks has swallowed rows.
            if (
                cell.IndexOfAny('\n', '\r') is >= 0 and var lineEnd
                && cell[lineEnd..].Contains(separator)
                && cell[lineEnd..].ContainsAnyInRange('0', '9')
                && separator != ' '
            )
            {
                throw new InputException(
                    "open-quote",
                    $"{grid.Source}, row {rowNumber}, column {column + 1}: a quote is not closed on its line."
                );
            }

            if (cell is [' ', ..] && cell.Trim() is ['"', .. var quoted, '"'])
            {
                cell = quoted;
            }

            if (separator != ' ' || !cell.IsEmpty)
            {
                grid.Add(cell);
            }
        }

        grid.EndRow(rowNumber);
    }

    /// <summary>The separator that sets a date apart on most of the leading lines. Where none does, spaces, or the one that is most used.</summary>
    private static char FindSeparator(string path, StreamReader text)
    {
        using var _ = text;
        var (linesWithDate, linesSplit) = (new int[Separators.Length], new int[Separators.Length]);
        var lines = 0;
        while (lines < InputLimits.LeadingRows && linesWithDate.Max() < EnoughLines && text.ReadLine() is { } line)
        {
            if (
                lines == 0
                && line.Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var declared]
                && Separators.Contains(declared, StringComparison.Ordinal)
            )
            {
                return declared;
            }

            if (
                lines == 0
                && line.AsSpan().TrimStart() is ['<', '!' or '?', ..] or ['<', 'h' or 'H', 't' or 'T', 'm' or 'M', ..] or ['{', ..] or ['[', '{', ..]
            )
            {
                throw new InputException(
                    "not-a-table",
                    $"{path} holds HTML, XML or JSON, not a table. A download that fails often leaves such a page."
                );
            }

            lines += string.IsNullOrWhiteSpace(line) ? 0 : 1;
            for (var i = 0; i < Separators.Length; i++)
            {
                if (line.Contains(Separators[i], StringComparison.Ordinal))
                {
                    linesSplit[i]++;
                    linesWithDate[i] += HasDateCell(line, Separators[i]) ? 1 : 0;
                }
            }
        }

        var counts = linesWithDate.Max() > 0 ? linesWithDate : linesSplit;
        var most = counts.Max();
        return most == 0 || (counts == linesSplit && 4 * most <= lines) ? ' ' : Separators[Array.FindIndex(counts, count => 2 * count > most)];
    }

    private static bool HasDateCell(ReadOnlySpan<char> line, char separator)
    {
        // The digits around a decimal comma can look like a serial number.
        var takesNumbers = separator != ',' || !line.ContainsAny(';', '\t');
        var (start, quoted) = (0, false);
        for (var at = 0; at <= line.Length; at++)
        {
            if (at == line.Length || (line[at] == separator && !quoted))
            {
                var date = at - start < line.Length ? WrittenDate.Parse(line[start..at].Trim().Trim('"')) : null;
                if (date is { } found && (takesNumbers || !found.IsBareNumber))
                {
                    return true;
                }

                start = at + 1;
            }

            quoted ^= at < line.Length && line[at] == '"';
        }

        return false;
    }
}
