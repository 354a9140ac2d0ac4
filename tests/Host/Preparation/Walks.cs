using System.Globalization;
using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Host.Tests.Preparation;

/// <summary>Seeded prices and returns on weekdays from Monday 4 January 2021.</summary>
internal static class Walks
{
    public static DateOnly Weekday(int index) => new DateOnly(2021, 1, 4).AddDays((7 * (index / 5)) + (index % 5));

    /// <summary>Normal log returns with a standard deviation of 1.5%.</summary>
    public static double[] Returns(int seed, int count = 60) =>
        [.. Normal.Samples(new Random(seed), 0, 0.015).Take(count)];

    /// <summary>GARCH(1,1) log returns with α = 0.08, β = 0.9 and Student's t on 5 degrees of freedom.</summary>
    public static double[] Clustered(Random random, int count, double deviation)
    {
        var returns = new double[count];
        var variance = deviation * deviation;
        for (var t = 0; t < count; t++)
        {
            returns[t] = Math.Sqrt(variance * 3 / 5) * StudentT.Sample(random, 0, 1, 5);
            variance = (0.02 * deviation * deviation) + (0.08 * returns[t] * returns[t]) + (0.9 * variance);
        }

        return returns;
    }

    /// <summary>Price t is 50 × exp of the sum of the returns through t.</summary>
    public static double[] Prices(double[] returns)
    {
        var sum = 0.0;
        return Array.ConvertAll(returns, value => 50 * Math.Exp(sum += value));
    }

    public static double[] Prices(int seed, int count = 60) => Prices(Returns(seed, count));

    /// <summary>A copy with a change made to some rows.</summary>
    public static double[] With(this double[] values, Range rows, Func<double, double> change)
    {
        var changed = values.ToArray();
        Array.ConvertAll(values[rows], value => change(value)).CopyTo(changed.AsSpan(rows));
        return changed;
    }

    public static double[] Without(this double[] values, Range rows) => values.With(rows, _ => double.NaN);

    /// <summary>A wide file. A row with no value is not written.</summary>
    public static string Write(this SampleFiles files, string names, params double[][] columns) =>
        files.Write(names, Weekday, columns);

    public static string Write(
        this SampleFiles files,
        string names,
        Func<int, DateOnly> date,
        params double[][] columns
    )
    {
        static string Cell(double value) =>
            double.IsNaN(value) ? "" : value.ToString("R", CultureInfo.InvariantCulture);
        var rows = Enumerable
            .Range(0, columns[0].Length)
            .Where(t => columns.Any(column => !double.IsNaN(column[t])))
            .Select(t => $"{date(t):O},{string.Join(',', columns.Select(column => Cell(column[t])))}¶");
        return files.Write($"date,{names}¶{string.Concat(rows)}");
    }
}
