using CoVaR.Gpu.Workflows;
using static System.FormattableString;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>Shows, for each axis of a study, the typical and the largest range over its alternatives.</summary>
internal static class SensitivityView
{
    public static void Show(StudyResults results, Screen screen)
    {
        var axes = results
            .Rows("sensitivity")
            .Where(row => row.Value("alternatives") > 1)
            .Select(row => new Move(
                row.Text("axis"),
                row.Text("institution"),
                row.Value("beta_max") - row.Value("beta_min"),
                row.Value("delta_covar_max") - row.Value("delta_covar_min"),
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
                Range("ΔCoVaR", move => move.DeltaCovar),
                Range("rank", move => move.Rank, rank => Invariant($"{rank}")),
                new(
                    "ΔCoVaR moves most for",
                    moves => moves.Max(move => move.DeltaCovar) > 0 ? moves.MaxBy(move => move.DeltaCovar)!.Institution : "",
                    IsName: true
                ),
            ],
            axes,
            results.FileName("sensitivity")
        );
        screen.Print($"{results.FileName("sensitivity")} has each institution's moves.");
        screen.Print();
    }

    private sealed record Move(string Axis, string Institution, double Beta, double DeltaCovar, double Rank);
}
