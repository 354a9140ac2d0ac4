namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Where a table comes from, which names its series where its headings do not.</summary>
/// <param name="Reference">The file and its part, as an option would name them.</param>
/// <param name="Name">The sheet that was named, or else the file without its extension.</param>
internal sealed record TableSource(string Reference, string Name)
{
    /// <summary>The institution that the whole table is about, where a sheet has one such table for each.</summary>
    public string? Owner { get; init; }
}

/// <summary>Part of a sheet, rearranged so that it has one column of dates.</summary>
/// <param name="Cells">The table.</param>
/// <param name="Owner">As in <see cref="TableSource.Owner"/>.</param>
internal sealed record Block(Grid Cells, string? Owner = null);
