namespace CoVaR.Gpu.Workflows.Output;

internal enum TableFormat
{
    Csv,
    Parquet,
}

internal enum CellType
{
    Text,
    Date,
    Number,
    Count,
}

internal sealed record TableColumn(string Name, CellType Type);

/// <summary>A table's name and columns, whatever its format.</summary>
internal sealed record TableSchema(string Name, IReadOnlyList<TableColumn> Columns)
{
    public string FileName(TableFormat format) => Name + (format == TableFormat.Csv ? ".csv" : ".parquet");
}
