namespace CoVaR.Gpu.Workflows.Input;

/// <summary>What only the other files can settle about a series: its final name, and whether it is wanted.</summary>
/// <param name="TableName">What its table is called: by a sheet that was named, or else by the file.</param>
internal sealed record SeriesOrigin(string TableName)
{
    /// <summary>The sheet, in a workbook that has several.</summary>
    public string? Sheet { get; init; }

    /// <summary>Whether nothing inside the table names the series.</summary>
    public bool IsNamedByTable { get; init; }

    /// <summary>
    /// Whether it is a further column of a long file or of quotes, read only because an option names it.
    /// </summary>
    public bool IsExtra { get; init; }

    /// <summary>
    /// Former tickers, and identifiers as heading=value, by which another file may know the institution.
    /// </summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];
}
