using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Posteriors;

namespace CoVaR.Gpu.Formulas;

/// <summary>
/// A value at each of some dates, written as a formula in the fits' unknowns. A measure is stated once in this form. Its draws,
/// its value at the mode, and its calibrated interval by the delta method all follow from the formula.
/// </summary>
internal abstract class Quantity
{
    public static implicit operator Quantity(double value) => new Known([value]);

    public static implicit operator Quantity(double[] byDate) => new Known(byDate);

    public static Quantity operator +(Quantity left, Quantity right) => new Computed(Operation.Add, left, right);

    public static Quantity operator -(Quantity left, Quantity right) => new Computed(Operation.Subtract, left, right);

    public static Quantity operator *(Quantity left, Quantity right) => new Computed(Operation.Multiply, left, right);

    public static Quantity operator /(Quantity left, Quantity right) => new Computed(Operation.Divide, left, right);

    public Quantity Abs() => new Computed(Operation.Abs, this, this);

    public Quantity Sqrt() => new Computed(Operation.Sqrt, this, this);

    public Quantity Exp() => new Computed(Operation.Exp, this, this);

    /// <summary>The same value, whose calibrated interval also allows for <paramref name="spread"/> times an unseen error.</summary>
    public Quantity Blurred(Quantity spread, UnseenError error) => new Blurred(this, spread, error);

    /// <summary>Each distinct part of the formulas, every one after its operands.</summary>
    public static IReadOnlyList<Quantity> PartsOf(params IEnumerable<Quantity> formulas)
    {
        var parts = new List<Quantity>();
        var seen = new HashSet<Quantity>();
        void Visit(Quantity part)
        {
            if (!seen.Add(part))
            {
                return;
            }

            if (part is Computed computed)
            {
                Visit(computed.Left);
                Visit(computed.Right);
            }
            else if (part is Blurred blurred)
            {
                Visit(blurred.Value);
            }

            parts.Add(part);
        }

        foreach (var formula in formulas)
        {
            Visit(formula);
        }

        return parts;
    }
}

/// <summary>Data: one value a date, or a single one for all dates.</summary>
internal sealed class Known(double[] values) : Quantity
{
    public double[] Values => values;
}

/// <summary>A linear function of one posterior's unknowns.</summary>
internal sealed class Fitted(Posterior posterior, LinearForms forms) : Quantity
{
    public Posterior Posterior => posterior;

    public LinearForms Forms => forms;

    /// <summary>Its value at the posterior mean. Like the next, it is kept because one quantile serves many series.</summary>
    public double[] AtMean => field ??= forms.At(posterior.Mean);

    public double[] AtMode => field ??= forms.At(posterior.Mode);

    /// <summary>Whether it is one coefficient, whose error may rest on fewer observations than the fit's as a whole.</summary>
    public bool IsCoefficient { get; init; }
}

/// <summary>An error of variance 1 that no fit can see, such as a volatility filter's. Two with the same name are the same error.</summary>
/// <param name="Name">What errs.</param>
/// <param name="Persistence">Its correlation from one date to the next, which sets how it averages out.</param>
/// <param name="IsShared">Whether it is the same for every institution.</param>
internal sealed record UnseenError(string Name, double Persistence, bool IsShared = false);

/// <summary>A value plus a multiple of an unseen error. That error is 0 in every draw, and widens the calibrated interval alone.</summary>
internal sealed class Blurred(Quantity value, Quantity spread, UnseenError error) : Quantity
{
    public Quantity Value => value;

    public Quantity Spread => spread;

    public UnseenError Error => error;
}

/// <summary>An operation on two quantities. One that takes a single operand has it on both sides.</summary>
internal sealed class Computed(Operation operation, Quantity left, Quantity right) : Quantity
{
    public Operation Operation => operation;

    public Quantity Left => left;

    public Quantity Right => right;
}
