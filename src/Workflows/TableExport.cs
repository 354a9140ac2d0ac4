using System.Text;
using System.Text.Json.Nodes;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Preparation;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Workflows;

/// <summary>
/// Hands a table to a language that has no Parquet reader, or whose CSV reader rounds numbers and guesses types.
/// </summary>
public static class TableExport
{
    private static readonly int UnixEpoch = DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber;

    /// <summary>
    /// Writes each cell as a little-endian double, row by row: a date as days since 1970, a text as its place among
    /// its column's texts, counted from 0, and an empty cell as NaN.
    /// </summary>
    /// <param name="file">A CSV or Parquet table that covar wrote, under the name that it gave it.</param>
    /// <param name="values">Receives the cells.</param>
    /// <returns>
    /// A JSON array with each column's <c>name</c>, <c>type</c> (text, date, number or count) and <c>texts</c>.
    /// </returns>
    /// <exception cref="InputException">The file is damaged.</exception>
    public static string Write(string file, Stream values)
    {
        var format = Path.GetExtension(file) == ".parquet" ? TableFormat.Parquet : TableFormat.Csv;
        var declared = DeclaredColumns(Path.GetFileName(file), format);
        using var writer = new BinaryWriter(values, Encoding.UTF8, leaveOpen: true);
        Column[]? columns = null;
        foreach (var row in TableReader.Rows(() => File.OpenRead(file), format, file))
        {
            columns ??= [.. row.Columns.Select(name => new Column(name, TypeOf(name, declared)))];
            foreach (var column in columns)
            {
                writer.Write(column.Encode(row) ?? double.NaN);
            }
        }

        columns ??= [.. declared.Select(column => new Column(column.Name, column.Type))];
        return new JsonArray([.. columns.Select(column => column.Describe(format))]).ToJsonString();
    }

    /// <summary>An undeclared column is named for a series, a parameter or a measure, and has numbers.</summary>
    private static CellType TypeOf(string name, IReadOnlyList<TableColumn> declared) =>
        declared.FirstOrDefault(column => column.Name == name)?.Type ?? CellType.Number;

    private static IReadOnlyList<TableColumn> DeclaredColumns(string fileName, TableFormat format)
    {
        var date = new TableColumn("date", CellType.Date);
        var institution = new TableColumn("institution", CellType.Text);
        return fileName switch
        {
            PreparedFiles.Returns or PreparedFiles.State => [date],
            PreparedFiles.Firm => [date, institution],
            PreparedFiles.Imputed => [date, institution, new("variable", CellType.Text)],
            PreparedFiles.Summary =>
            [
                new("series", CellType.Text),
                new("observations", CellType.Count),
                new("first_date", CellType.Date),
                new("last_date", CellType.Date),
            ],

            // Two kinds of run may give one name to tables that differ by a column.
            _ =>
            [
                .. RunKind
                    .All.SelectMany(kind => kind.AllTables)
                    .Append(Tables.Truth)
                    .Where(table => table.FileName(format) == fileName)
                    .SelectMany(table => table.Columns)
                    .Distinct(),
            ],
        };
    }

    private sealed class Column(string name, CellType type)
    {
        private readonly OrderedDictionary<string, int> texts = [];

        public double? Encode(TableReader row) =>
            type switch
            {
                CellType.Text => PlaceOf(row.Text(name)),
                CellType.Date => row.Date(name)?.DayNumber - UnixEpoch,
                _ => row.Number(name),
            };

        public JsonObject Describe(TableFormat format) =>
            new()
            {
                ["name"] = format == TableFormat.Csv ? FormulaGuard.Remove(name) : name,
                ["type"] = Words.Of(type),
                ["texts"] = new JsonArray([.. texts.Keys.Select(text => (JsonNode)text)]),
            };

        private int? PlaceOf(string text)
        {
            if (text.Length == 0)
            {
                return null;
            }

            texts.TryAdd(text, texts.Count);
            return texts[text];
        }
    }
}
