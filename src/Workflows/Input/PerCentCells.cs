namespace CoVaR.Gpu.Workflows.Input;

/// <summary>
/// Gives a column one unit where a per-cent format covers only part of it, so that 1.5% stands beside 0.012.
/// </summary>
internal static class PerCentCells
{
    // Halfway, in ratio, between the same size and a hundredth of it.
    private const double SmallerBy = 10;

    // In text no format explains a missing sign, and a few small numbers may just be small.
    private const int FewestInText = 3;

    /// <summary>In decimal arithmetic, so that 0.07 becomes 7 exactly.</summary>
    public static double Scaled(double value, decimal factor) =>
        Math.Abs(value) < 1e20 ? (double)((decimal)value * factor) : value * (double)factor;

    /// <summary>Rescales <paramref name="values"/>, which hold <paramref name="columns"/> by row of data.</summary>
    public static void Unify(Table table, IReadOnlyList<int> columns, double[][] values, Remarks remarks)
    {
        if (!table.Grid.HasPerCent)
        {
            return;
        }

        var signed = columns
            .Select(column => Array.ConvertAll(table.Rows, row => table.Grid.IsPerCent(row, column)))
            .ToList();
        var mostColumnsArePlain = 2 * signed.Count(cells => cells.Contains(true)) <= columns.Count;
        var madePerCent = new List<string>();
        var madePlain = new List<string>();
        for (var index = 0; index < columns.Count; index++)
        {
            var perCent = Sizes(values[index], signed[index], wanted: true);
            var plain = Sizes(values[index], signed[index], wanted: false);
            var fewest = table.Grid.Separator is null ? 1 : FewestInText;
            if (perCent.Length == 0 || plain.Length < fewest || SmallerBy * Median(plain) > Median(perCent))
            {
                continue;
            }

            // A stray format must not put one column in another unit than the rest.
            var isStray = mostColumnsArePlain && perCent.Length < plain.Length;
            for (var entry = 0; entry < table.Rows.Length; entry++)
            {
                if (signed[index][entry] == isStray)
                {
                    values[index][entry] = Scaled(values[index][entry], isStray ? 0.01m : 100);
                }
            }

            (isStray ? madePlain : madePerCent).Add(Remarks.Quote(table.Heading(columns[index])));
        }

        var source = table.Grid.Source;
        remarks.NoteAbout("partly-per-cent", madePerCent, listed =>
            $"{source}: only part of {listed} is formatted as per cent. Took all of it in per cent, so 0.015 is 1.5."
        );
        remarks.NoteAbout("partly-per-cent", madePlain, listed =>
            $"{source}: only part of {listed} is formatted as per cent. Took all of it as fractions, so 1.5% is 0.015."
        );
    }

    private static double[] Sizes(double[] values, bool[] signed, bool wanted) =>
        [.. values.Where((value, entry) => signed[entry] == wanted && Math.Abs(value) > 0).Select(Math.Abs)];

    private static double Median(double[] sizes) => sizes.Order().ElementAt(sizes.Length / 2);
}
