using System.Runtime.CompilerServices;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Fitting;

/// <summary>A named series as a fit sees it: row t holds the value from <paramref name="Lag"/> rows earlier.</summary>
internal sealed record Variable(Series Series, int Lag = 0)
{
    public string Name => Series.Name;

    /// <summary>A value, or NaN. Rows up to the lag past the panel's end have one too.</summary>
    public double this[int row] => At(Series.Data, row - Lag);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] At(int[] rows)
    {
        var data = Series.Data;
        var values = GC.AllocateUninitializedArray<double>(rows.Length);
        for (var index = 0; index < rows.Length; index++)
        {
            values[index] = At(data, rows[index] - Lag);
        }

        return values;
    }

    /// <summary>Turns to NaN the mark of each row that has no value. The first mark is for row <paramref name="from"/>.</summary>
    public void MarkGaps(Span<double> marks, int from)
    {
        var first = Math.Clamp(Lag - from, 0, marks.Length);
        var end = Math.Clamp(Series.Data.Length + Lag - from, first, marks.Length);
        marks[..first].Fill(double.NaN);
        marks[end..].Fill(double.NaN);
        if (first < end)
        {
            Vectors.AddScaled(marks[first..end], 0, Series.Data.AsSpan(from + first - Lag));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double At(double[] data, int place) => (uint)place < (uint)data.Length ? data[place] : double.NaN;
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
        var marks = new double[Math.Max(0, to - from)];
        new Variable(response).MarkGaps(marks, from);
        new Variable(other ?? response).MarkGaps(marks, from);
        foreach (var variable in Variables)
        {
            variable.MarkGaps(marks, from);
        }

        var rows = new int[marks.Length];
        var count = 0;
        for (var index = 0; index < marks.Length; index++)
        {
            if (!double.IsNaN(marks[index]))
            {
                rows[count++] = from + index;
            }
        }

        return count == rows.Length ? rows : rows[..count];
    }
}
