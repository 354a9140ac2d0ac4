namespace CoVaR.Gpu.Planning;

/// <summary>State and firm variables as a fit sees them: row t holds the values from <paramref name="lag"/> rows earlier.</summary>
internal sealed class LaggedRegressors(IReadOnlyList<Series> series, int lag)
{
    private readonly double[][] columns = [.. series.Select(column => column.Data)];

    public int Count => columns.Length;

    /// <summary>A value, or NaN. Rows up to <c>lag</c> past the panel's end have one too.</summary>
    public double this[int regressor, int row] => row >= lag && row - lag < columns[regressor].Length ? columns[regressor][row - lag] : double.NaN;

    public string Name(int regressor) => series[regressor].Name;

    public bool IsComplete(int row)
    {
        for (var regressor = 0; regressor < columns.Length; regressor++)
        {
            if (double.IsNaN(this[regressor, row]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The rows from <paramref name="from"/> up to <paramref name="to"/> that have every regressor and each of the series given.</summary>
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
