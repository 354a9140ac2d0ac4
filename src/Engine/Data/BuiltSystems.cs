namespace CoVaR.Gpu.Data;

/// <summary>
/// Systems that are portfolios of the institutions. Each averages simple returns over the institutions that have one, weighted by
/// their sizes in the period before if the panel has sizes, and equally if not. The returns are taken to be logarithmic.
/// </summary>
internal sealed class BuiltSystems
{
    public const string Others = "others";
    public const string Portfolio = "portfolio";

    private readonly Basket periods;
    private readonly Basket? days;

    public BuiltSystems(Panel panel, IReadOnlyList<Series> members)
    {
        // Until sizes begin there is nothing to weight by. Those days only warm the filters up, so they are weighted equally.
        double Weight(Series member, int rowBefore, bool isDay)
        {
            if (panel.Sizes.Count == 0 || (rowBefore < 0 && isDay))
            {
                return 1;
            }

            return rowBefore >= 0 && panel.Sizes.TryGetValue(member.Name, out var size) ? size.Data[rowBefore] : double.NaN;
        }

        periods = new Basket(members, panel.WholeReturn, member => member.Data, (member, row) => Weight(member, row - 1, isDay: false));
        if (panel.Days is not null)
        {
            DateOnly[] labels = [.. panel.Dates];
            int[] rowsBefore = [.. panel.Days.Dates.Select(day => Array.BinarySearch(labels, day)).Select(found => (found < 0 ? ~found : found) - 1)];
            days = new Basket(members, panel.WholeReturn, member => panel.DaysOf(member)!, (member, day) => Weight(member, rowsBefore[day], isDay: true));
        }
    }

    /// <summary>The system of all the institutions.</summary>
    public Series Whole => field ??= new Series(Portfolio, periods.Without(null)) { BuiltDays = days?.Without(null) };

    /// <summary>The name of the system that this text asks to be built, or null if it is that of a series or of none.</summary>
    public static string? NameIn(string text, Panel panel) =>
        panel.Has(text) ? null : Array.Find([Others, Portfolio], name => Panel.NameComparer.Equals(name, text));

    /// <summary>The system of all the institutions but one.</summary>
    public Series Without(Series institution) => new(Others, periods.Without(institution)) { BuiltDays = days?.Without(institution) };

    /// <summary>Sums over all the members at each step, from which one member can be taken out in time linear in the steps.</summary>
    private sealed class Basket
    {
        private readonly double whole;
        private readonly Func<Series, double[]> returnsOf;
        private readonly Func<Series, int, double> weightOf;
        private readonly Holding[] totals;

        public Basket(IReadOnlyList<Series> members, double whole, Func<Series, double[]> returnsOf, Func<Series, int, double> weightOf)
        {
            this.whole = whole;
            this.returnsOf = returnsOf;
            this.weightOf = weightOf;
            totals = new Holding[returnsOf(members[0]).Length];
            foreach (var member in members)
            {
                Add(totals, member, 1);
            }
        }

        public double[] Without(Series? member)
        {
            Holding[] rest = [.. totals];
            if (member is not null)
            {
                Add(rest, member, -1);
            }

            return Array.ConvertAll(rest, held => held is { Members: > 0, Before: > 0, After: > 0 } ? whole * Math.Log(held.After / held.Before) : double.NaN);
        }

        private void Add(Holding[] holdings, Series member, int sign)
        {
            var returns = returnsOf(member);
            for (var step = 0; step < holdings.Length; step++)
            {
                if (weightOf(member, step) is > 0 and var weight && !double.IsNaN(returns[step]))
                {
                    var (members, before, after) = holdings[step];
                    holdings[step] = new Holding(members + sign, before + (sign * weight), after + (sign * weight * Math.Exp(returns[step] / whole)));
                }
            }
        }
    }

    /// <summary>How many members have a return at a step, and their value before and after it.</summary>
    private readonly record struct Holding(int Members, double Before, double After);
}
