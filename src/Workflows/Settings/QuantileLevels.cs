using System.Globalization;
using CoVaR.Gpu.Workflows.Options;

namespace CoVaR.Gpu.Workflows.Settings;

/// <summary>Parses quantile levels, in decimal arithmetic so that 0.01:0.10:0.01 reaches 0.1 exactly.</summary>
internal static class QuantileLevels
{
    private const int MostInRange = 1000;

    /// <summary>The levels, rising.</summary>
    public static List<double> Read(GivenOption given) =>
        [.. given.List().SelectMany(text => LevelOrRange(given, text)).Select(AsInTables).Distinct().Order()];

    /// <summary>
    /// Rounds to the nine digits that the tables show, so that a level is one key wherever it stands.
    /// </summary>
    private static double AsInTables(decimal level) =>
        double.Parse(level.ToString("G9", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static IEnumerable<decimal> LevelOrRange(GivenOption given, string text)
    {
        decimal Level(string part) =>
            decimal.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var level)
            && level is > 0 and < 1
                ? level
                : throw given.Refusal(text, "levels strictly between 0 and 1, with a decimal point (5% is 0.05)");

        var numbers = Array.ConvertAll(text.Split(':'), Level);
        if (numbers.Length == 1)
        {
            return numbers;
        }

        if (numbers is not [var from, var to, var step] || from > to || to - from >= MostInRange * step)
        {
            throw given.Refusal(
                text,
                $"a rising range from:to:step of at most {MostInRange} levels, such as 0.01:0.10:0.01"
            );
        }

        var count = (int)((to - from) / step) + 1;
        return Enumerable.Range(0, count).Select(index => from + (index * step));
    }
}
