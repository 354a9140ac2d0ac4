using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Formulas;

/// <summary>The values of formulas, date by date, when each posterior's unknowns are held at one point. Each part is worked out once.</summary>
internal sealed class PointValues(int dates, Func<Fitted, double[]> valuesOf)
{
    private readonly Dictionary<Quantity, double[]> values = [];

    public static PointValues AtMean(int dates) => new(dates, fitted => fitted.AtMean);

    public static PointValues AtMode(int dates) => new(dates, fitted => fitted.AtMode);

    public double[] Of(Quantity quantity)
    {
        if (!values.TryGetValue(quantity, out var found))
        {
            values[quantity] = found = Evaluate(quantity);
        }

        return found;
    }

    private double[] Evaluate(Quantity quantity)
    {
        switch (quantity)
        {
            case Known known:
                return known.Values.Length == dates ? known.Values : Columns.Filled(dates, known.Values[0]);
            case Fitted fitted:
                return valuesOf(fitted);
            case Computed computed:
                var result = GC.AllocateUninitializedArray<double>(dates);
                Arithmetic.Apply(computed.Operation, Of(computed.Left), Of(computed.Right), result);
                return result;
            default:
                return Of(((Blurred)quantity).Value);
        }
    }
}
