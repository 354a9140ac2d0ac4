using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Host.Tests.Input;

/// <summary>One stock's quotes from a random walk that moves overnight and through the day, rounded to cents.</summary>
internal sealed class SimulatedQuotes
{
    private const int StepsInDay = 12;

    public SimulatedQuotes(Random random, int days)
    {
        var price = 20 + (200 * random.NextDouble());
        var volatility = 0.008 + (0.02 * random.NextDouble());
        var previous = Math.Round(price, 2);
        for (var day = 0; day < days; day++)
        {
            price *= Math.Exp(Normal.Sample(random, 0, volatility / 2));
            List<double> path = [Math.Round(price, 2)];
            for (var step = 0; step < StepsInDay; step++)
            {
                price *= Math.Exp(Normal.Sample(random, 0, volatility / Math.Sqrt(StepsInDay)));
                path.Add(Math.Round(price, 2));
            }

            Fields['O'].Add(path[0]);
            Fields['H'].Add(path.Max());
            Fields['L'].Add(path.Min());
            Fields['C'].Add(path[^1]);
            Fields['W'].Add(Math.Round(path.Average(), 2));
            Fields['P'].Add(previous);
            Fields['%'].Add(Math.Round(100 * ((path[^1] / previous) - 1), 2));
            Fields['V'].Add(Math.Round(LogNormal.Sample(random, 13, 0.5)));
            previous = path[^1];
        }

        // Two dividends of 2%.
        Fields['A']
            .AddRange(Close.Select((close, day) => Math.Round(close * Math.Pow(0.98, 2 - (3 * day / days)), 4)));
    }

    /// <summary>Open, high, low, close, mean, previous close, change in per cent, volume and adjusted close.</summary>
    public Dictionary<char, List<double>> Fields { get; } =
        "OHLCWP%VA".ToDictionary(field => field, _ => new List<double>());

    public List<double> Close => Fields['C'];

    /// <summary>The weekday with this index, from Monday 4 January 2021.</summary>
    public static DateOnly Day(int index) => new DateOnly(2021, 1, 4).AddDays((7 * (index / 5)) + (index % 5));

    public static string Text(string heading, int days, Func<int, IEnumerable<double>> values) =>
        string.Join(
            '\n',
            Enumerable
                .Range(0, days)
                .Select(day =>
                    $"{Day(day):O},{string.Join(',', values(day).Select(value => FormattableString.Invariant($"{value}")))}"
                )
                .Prepend(heading)
        );

    public string Text(string heading, string order) =>
        Text(heading, Close.Count, day => order.Select(field => Fields[field][day]));
}
