namespace CoVaR.Gpu.Workflows.Input;

/// <summary>The order of day, month and year in dates written with numbers only.</summary>
internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>The user's word on what a file leaves open. Where a file shows its own form, the file wins, so one hint serves mixed sources.</summary>
internal sealed record ReadingHints
{
    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The encoding of text that is neither Unicode nor marked.</summary>
    public string? Encoding { get; init; }

    public string? Sheet { get; init; }

    /// <summary>The column to take from a long file that has several.</summary>
    public string? ValueColumn { get; init; }

    /// <summary>More texts that mean "missing", separated by commas.</summary>
    public string? MissingMarks { get; init; }
}
