using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>A row of <see cref="Tables.Notices"/>.</summary>
/// <param name="Key">The fit or series.</param>
/// <param name="Equation">The fit's equation; "" for a series.</param>
/// <param name="Code">The sort of remark.</param>
/// <param name="Message">The remark.</param>
internal sealed record Remark(RowKey Key, string Equation, string Code, string Message)
{
    public string Owner => Key.Institution.Length > 0 ? Key.Institution : Key.System;

    public static IEnumerable<Remark> Of(RowKey key, string equation, IEnumerable<Notice> notices) =>
        notices.Select(notice => new Remark(key, equation, notice.Code, notice.Message));

    public static Remark Read(TableReader row) =>
        new(row.Key(), row.Text("equation"), row.Text("code"), row.Text("message"));

    /// <summary>Adds the table to a part, unless there is nothing to say.</summary>
    public static void Add(Part part, IEnumerable<Remark> remarks) =>
        part.Add(Tables.Notices, remarks, (table, remark) =>
            table.Key(remark.Key).Text(remark.Equation).Text(remark.Code).Text(remark.Message).EndRow()
        );
}
