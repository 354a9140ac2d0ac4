using System.Runtime.CompilerServices;

namespace CoVaR.Gpu.Fitting;

/// <summary>A named series as a fit sees it: row t holds the value from <paramref name="Lag"/> rows earlier.</summary>
internal sealed record Variable(Series Series, int Lag = 0)
{
    public string Name => Series.Name;

    /// <summary>A value, or NaN. Rows up to the lag past the panel's end have one too.</summary>
    public double this[int row] => (uint)(row - Lag) < (uint)Series.Data.Length ? Series.Data[row - Lag] : double.NaN;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] At(int[] rows)
    {
        var values = new double[rows.Length];
        for (var index = 0; index < rows.Length; index++)
        {
            values[index] = this[rows[index]];
        }

        return values;
    }
}

/// <summary>State and firm variables, all lagged alike.</summary>
internal sealed class LaggedRegressors(IReadOnlyList<Series> series, int lag)
{
    public Variable[] Variables { get; } = [.. series.Select(column => new Variable(column, lag))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsComplete(int row)
    {
        foreach (var variable in Variables)
        {
            if (double.IsNaN(variable[row]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The rows from <paramref name="from"/> up to <paramref name="to"/> that have every regressor and each of the series given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Observed(int from, int to, Series response, Series? other = null)
    {
        var rows = new List<int>(Math.Max(0, to - from));
        for (var row = from; row < to; row++)
        {
            if (!double.IsNaN(response.Data[row] + (other?.Data[row] ?? 0)) && IsComplete(row))
            {
                rows.Add(row);
            }
        }

        return [.. rows];
    }
}
