using System.Buffers;
using System.Text.Json;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>
/// Gathers rows column by column, which packs far better than row by row. A column's <c>cells</c> are one line of CSV, with the
/// tables' own nine digits. Text and dates repeat, so their cells are places in the column's <c>labels</c>.
/// </summary>
internal sealed class ColumnBlock(Excerpt excerpt) : IDisposable
{
    private readonly ArrayBufferWriter<byte> scratch = new();
    private Column[] columns = [];

    public int Rows { get; private set; }

    /// <summary>Adds the row. Returns the name of a column that lacks its value, or null if all is well.</summary>
    public string? Add(TableReader row)
    {
        columns = columns.Length > 0 ? columns : ColumnsOf(row.Columns);
        Rows++;
        foreach (var column in columns)
        {
            if (!column.Add(row))
            {
                return column.Name;
            }
        }

        return null;
    }

    /// <summary>Packs the rows, and starts afresh.</summary>
    public byte[] Take()
    {
        Rows = 0;
        return PackedJson.Of(MoveTo, scratch);
    }

    public void Dispose() => Array.ForEach(columns, column => column.Dispose());

    private void MoveTo(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        Array.ForEach(columns, column => column.MoveTo(json));
        json.WriteEndObject();
    }

    private Column[] ColumnsOf(IReadOnlyList<string> stored)
    {
        var required = excerpt.Required.Split(' ');
        var optional = excerpt
            .Optional.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Concat(excerpt.WherePresent.Intersect(stored))
            .Except(required)
            .ToList();
        Column Of(string name)
        {
            var type = excerpt.Table.Columns.FirstOrDefault(column => column.Name == name)?.Type ?? CellType.Number;
            var calibrated = name.Replace("hpd_", "adj_", StringComparison.Ordinal);
            var hasRival = !excerpt.BothIntervals && calibrated != name && optional.Contains(calibrated);
            return new Column(name, type, required.Contains(name), hasRival ? calibrated : null);
        }

        return [.. required.Concat(optional).Select(Of)];
    }

    /// <summary>One column. It is left empty in the rows where the column <paramref name="rival"/> has a value.</summary>
    private sealed class Column(string name, CellType type, bool required, string? rival) : IDisposable
    {
        private readonly MemoryStream bytes = new();
        private readonly OrderedDictionary<string, int> texts = [];
        private readonly OrderedDictionary<DateOnly, int> dates = [];
        private CsvTableWriter? cells;

        public string Name => name;

        public bool Add(TableReader row)
        {
            cells ??= new CsvTableWriter(bytes);
            switch (type)
            {
                case CellType.Text when row.Text(name) is var text:
                    cells.Count(PlaceOf(text, texts));
                    return text.Length > 0 || !required;
                case CellType.Date when row.Date(name) is { } date:
                    cells.Count(PlaceOf(date, dates));
                    return true;
                case CellType.Number when rival is not null && row.Number(rival) is not null:
                    cells.Empty();
                    return true;
                case CellType.Number or CellType.Count when row.Number(name) is { } number:
                    cells.Number(number);
                    return !double.IsNaN(number);
                default:
                    cells.Empty();
                    return !required;
            }
        }

        public void MoveTo(Utf8JsonWriter json)
        {
            cells!.EndRow();
            cells.Flush();
            json.WriteStartObject(name);
            json.WriteString("cells", bytes.GetBuffer().AsSpan(0, (int)bytes.Length - 1));
            if (type is CellType.Text or CellType.Date)
            {
                json.WriteStartArray("labels");
                foreach (var label in texts.Keys.Concat(dates.Keys.Select(date => $"{date:O}")))
                {
                    json.WriteStringValue(label);
                }

                json.WriteEndArray();
            }

            json.WriteEndObject();
            bytes.SetLength(0);
            texts.Clear();
            dates.Clear();
        }

        public void Dispose()
        {
            cells?.Dispose();
            bytes.Dispose();
        }

        private static int PlaceOf<T>(T label, OrderedDictionary<T, int> places)
            where T : notnull => places.TryGetValue(label, out var place) ? place : places[label] = places.Count;
    }
}
