using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>The changes in the log of one series' price, from each price to the next.</summary>
/// <param name="Name">The series.</param>
/// <param name="Dates">The date on which each change ends.</param>
/// <param name="Changes">As fractions, so that a halving is −0.69.</param>
internal sealed record Moves(string Name, DateOnly[] Dates, double[] Changes)
{
    /// <summary>From prices that are all there and above 0.</summary>
    public static Moves OfPrices(DatedSeries prices)
    {
        if (prices.Values.Length == 0)
        {
            return new Moves(prices.Name, [], []);
        }

        var changes = new double[prices.Values.Length - 1];
        for (var t = 0; t < changes.Length; t++)
        {
            changes[t] = Math.Log(prices.Values[t + 1] / prices.Values[t]);
        }

        return new Moves(prices.Name, prices.Dates[1..], changes);
    }

    /// <summary>The change that ends on a date, or NaN.</summary>
    public double On(DateOnly date) => Array.BinarySearch(Dates, date) is >= 0 and var t ? Changes[t] : double.NaN;
}
