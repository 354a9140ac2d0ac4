using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Models.Linear;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Models.Static;

/// <summary>
/// A static fit's columns, checked and standardised: the constant, the regressors, then any loading. They depend on neither the level
/// nor the response, so an institution's fits share them over levels and systems.
/// </summary>
internal sealed class StaticColumns
{
    private static readonly SharedWork<(Window, int Rows, int Lag, bool IsScaled, bool HasLoading), StaticColumns> Shared = new();

    private readonly IReadOnlyList<Series> regressors;

    private StaticColumns(Fit fit, int[] rows)
    {
        regressors = fit.Regressors;
        Rows = rows;
        var named = LinearDesign.ColumnsOf(fit, rows);
        Obstacle = DataChecks.Unusable(named) ?? DataChecks.Collinear(named, rows.Length);
        Scales = Array.ConvertAll(named, column => LinearDesign.ScaleOf(fit, column.Values));
        Values = [Columns.Filled(rows.Length, 1), .. named.Select((column, index) => Scales[index].Apply(column.Values))];
    }

    public int[] Rows { get; }

    /// <summary>Why they cannot support a fit, or null.</summary>
    public Notice? Obstacle { get; }

    /// <summary>The scale of each but the constant.</summary>
    public Scale[] Scales { get; }

    public double[][] Values { get; }

    public Orthonormal Orthonormal => field ??= Orthonormal.Of(Values);

    public Basis Basis => field ??= new Basis(Values, Orthonormal);

    public static StaticColumns Of(Fit fit, int[] rows)
    {
        var key = (fit.Window, rows.Length, fit.Settings.Lag, fit.Settings.Prior.IsScaled, fit.Loading is not null);
        var known = Shared.Of(fit.Institution ?? fit.Response, key, () => new StaticColumns(fit, rows));

        // Two systems may lack different dates, and one series may stand in panels with different regressors.
        var isSame = known.Rows.AsSpan().SequenceEqual(rows) && known.regressors.SequenceEqual(fit.Regressors);
        return isSame ? known : new StaticColumns(fit, rows);
    }
}
