using CoVaR.Gpu.Workflows;
using static System.FormattableString;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>Shows, for each axis of a study, the typical and the largest range over its alternatives.</summary>
internal static class SensitivityView
{
    public static void Show(StudyResults results, Screen screen)
    {
        // ΔCoVaR stands in where the rows are ranked by different measures, whose moves cannot be pooled.
        var rows = results.Rows("sensitivity").Where(row => row.Value("alternatives") > 1).ToList();
        var rankedBy = rows.Select(row => row.Text("rank_by")).Distinct().ToList();
        var isShared = rankedBy is [not ("" or "beta")];
        var column = isShared ? "value" : "delta_covar";
        var label = results.Measure(isShared ? rankedBy[0] : "delta_covar").Label;
        var axes = rows.Where(row => row.Number($"{column}_min") is not null && row.Number("rank_min") is not null)
            .Select(row => new Move(
                row.Text("axis"),
                row.Text("institution"),
                row.Value("beta_max") - row.Value("beta_min"),
                row.Value($"{column}_max") - row.Value($"{column}_min"),
                row.Value("rank_max") - row.Value("rank_min")
            ))
            .GroupBy(move => move.Axis)
            .Select(moves => moves.ToList())
            .ToList();
        if (axes.Count == 0)
        {
            return;
        }

        TextColumn<List<Move>> Range(string heading, Func<Move, double> size, Func<double, string>? format = null)
        {
            format ??= TextTable.FormatFor(axes.SelectMany(moves => moves).Select(size));
            return new(heading, moves => $"{format(moves.Select(size).Order().ElementAt(moves.Count / 2))} ({format(moves.Max(size))})");
        }

        screen.Print($"Sensitivity over {results.Scenarios.Count} scenarios: the median (and largest) move along each axis");
        TextTable.Show(
            screen,
            [
                new("axis", moves => moves[0].Axis, IsName: true),
                Range("β", move => move.Beta),
                Range(label, move => move.Value),
                Range("rank", move => move.Rank, rank => Invariant($"{rank}")),
                new(
                    $"{label} moves most for",
                    moves => moves.Max(move => move.Value) > 0 ? moves.MaxBy(move => move.Value)!.Institution : "",
                    IsName: true
                ),
            ],
            axes,
            results.FileName("sensitivity")
        );
        screen.Print($"{results.FileName("sensitivity")} has each institution's moves.");
        screen.Print();
    }

    private sealed record Move(string Axis, string Institution, double Beta, double Value, double Rank);
}
