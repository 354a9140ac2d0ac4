using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Formulas;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Posteriors;

namespace CoVaR.Gpu.Models.Volatility;

/// <summary>
/// The system's quantile given the institution's return y: about q·r·G(y) + b·y. With z for y in its own sds, g = √((ν + z²)/(ν + 1))
/// widens the system's spread as the institution's move grows, as under a bivariate t, and G = 1 + λ(g − 1) takes as much of that as
/// all the residuals show. Further terms, each shrunk to 0, let the tail bend otherwise, add a kink at y = 0, and shift r and b
/// towards their long-run values.
/// </summary>
internal sealed class ConditionalDesign : ScaledDesign
{
    /// <summary>ν in g.</summary>
    private const double Freedom = 3;

    // The normal prior of λ. Shares have about 1, and normal returns 0.
    private const double UsualBend = 0.9;
    private const double UsualBendSd = 0.45;

    // Prior sds: of the first two as shares of the quantile, and of the others as shares of b.
    private const double BendSd = 0.2;
    private const double SpreadShiftSd = 0.12;
    private const double SlopeSd = 0.2;
    private const double SlopeShiftSd = 0.2;
    private const double KinkSd = 0.15;

    private readonly Comovement together;
    private readonly TailShape shape;

    /// <summary>The sd of the institution's return over its h.</summary>
    private readonly double surpriseSd;

    /// <summary>λ.</summary>
    private readonly double bend;

    /// <summary>Each term as its weights on g, 1, y and |y|.</summary>
    private readonly Dictionary<Term, Func<int[], ResponseParts<double[]?>>> partsOf = [];

    /// <summary>The rows last asked about. Every term asks about the same ones in turn.</summary>
    private Realised? latest;

    public ConditionalDesign(Fit fit, int[] rows, Filters filters)
        : base(fit, rows, filters)
    {
        together = filters.Together!;
        var own = Columns.Gather(fit.Loading!.Data, rows);
        var surprises = Outliers.Bounded(filters.Institution!.Surprises(fit.Loading, rows));
        surpriseSd = Math.Sqrt(Vectors.Dot(surprises, surprises) / rows.Length);
        var unexplained = Vectors.Difference(Columns.Gather(fit.Response.Data, rows), Columns.Times(Columns.Gather(together.Slope, rows), own));
        bend = BendOf(Columns.Over(unexplained, Columns.Gather(together.Residual, rows)), RealisedAt(rows).Widening);
        shape = new TailShape(Columns.Over(unexplained, SpreadAt(rows)));
        Density = shape.Density(fit.Tau);
    }

    protected override double Density { get; }

    public override SystemResponse Response(Posterior posterior, int[] at)
    {
        var parts = Terms.Select(term => partsOf[term](at)).ToList();
        var zeros = new double[at.Length];
        Quantity Sum(Func<ResponseParts<double[]?>, double[]?> part) =>
            new Fitted(posterior, new LinearForms(zeros, [.. parts.Select(own => part(own) ?? zeros)]));

        // Raising atanh ρ by 1 raises b by (1 − ρ²)·h_k/h_j, and lowers r by the share ρ.
        var correlation = Columns.Gather(together.Correlation, at);
        var sizeRatio = Columns.Over(Columns.Gather(Filters.System!.Size, at), Columns.Gather(Filters.Institution!.Size, at));
        var slopeError = Columns.Times(sizeRatio, Array.ConvertAll(correlation, rho => Errors.CorrelationSd * (1 - (rho * rho))));
        Quantity InProportionToResidual(Quantity part) => part.Blurred(part * Columns.Times(correlation, -Errors.CorrelationSd), Errors.Correlation);
        var fitted = new ResponseParts<Quantity>(
            InProportionToResidual(Sum(own => own.Spread)),
            InProportionToResidual(Sum(own => own.Level)),
            Sum(own => own.Slope).Blurred(slopeError, Errors.Correlation),
            Sum(own => own.Kink)
        );
        return new BendingResponse(fitted, Freedom / (Freedom + 1), CurvatureAt(at), Errors);
    }

    public override IJointTails Tails(Posterior posterior, int[] at)
    {
        Quantity Widening(Quantity own) => ((Freedom / (Freedom + 1)) + (CurvatureAt(at) * own * own)).Sqrt();
        Quantity Spread(Quantity own) => Columns.Gather(together.Residual, at) * ((bend * Widening(own)) + (1 - bend));
        double[] Residuals() => Vectors.Difference(Regression.Response, LinearForms.Fitted(Regression).At(posterior.Mean));
        return new JointTails(this, Filters, at, Spread, Residuals);
    }

    protected override IEnumerable<Term> Candidates()
    {
        var reach = shape.Reach(Level);
        double[] Residual(int[] at) => RealisedAt(at).Residual;
        double[] Slope(int[] at) => Columns.Gather(together.Slope, at);
        double[] Towards(double[] longRun, double[] current, int[] at) => Vectors.Difference(Columns.Gather(longRun, at), Columns.Gather(current, at));

        var scale = ScaleTerm(SpreadAt, shape);
        yield return WidenedTerm(scale with { Values = at => [.. Residual(at)] });
        yield return TermOf("slope", 1, SlopeSd, at => new(Slope: Slope(at)));
        yield return TermOf("bend", 0, BendSd * reach, at => new(Spread: Residual(at), Level: Columns.Times(Residual(at), -1)));
        yield return TermOf("kink", 0, KinkSd, at => new(Kink: Slope(at)));
        yield return WidenedTerm(new Term("toward_spread_years", at => Towards(together.LongRunResidual, together.Residual, at), 0, SpreadShiftSd * reach));
        yield return TermOf("toward_slope_years", 0, SlopeShiftSd, at => new(Slope: Towards(together.LongRunSlope, together.Slope, at)));
        foreach (var variable in VariableTerms(Residual, reach))
        {
            yield return WidenedTerm(variable);
        }
    }

    /// <summary>λ, from a line through the residuals' sizes against g − 1, with weights 1/g².</summary>
    private static double BendOf(double[] residuals, double[] widenings)
    {
        var sizes = Outliers.Bounded(Columns.Over(Array.ConvertAll(residuals, Math.Abs), widenings));
        double[][] columns = [Array.ConvertAll(widenings, g => 1 / g), Array.ConvertAll(widenings, g => 1 - (1 / g))];
        var (mean, variance) = Vectors.Moments(sizes);

        // The prior says that the slope is UsualBend times the intercept.
        double[] contrast = [-UsualBend, 1];
        var weight = variance / Math.Pow(UsualBendSd * mean, 2);
        var prior = Array.ConvertAll(contrast, entry => Columns.Times(contrast, entry));
        var precision = SmallMatrix.Sum(1, SmallMatrix.Gram(columns, Columns.Filled(sizes.Length, 1)), weight, prior);
        var line = SmallMatrix.Product(SmallMatrix.Inverse(precision), SmallMatrix.Product(columns, sizes));
        return Math.Clamp(line[1] / line[0], 0, 1.5);
    }

    /// <summary>A term times G = 1 − λ + λg.</summary>
    private Term WidenedTerm(Term plain)
    {
        double[] Values(int[] at)
        {
            var values = plain.Values(at);
            Widen(values, at);
            return values;
        }

        var term = plain with { Values = Values };
        partsOf[term] = at =>
        {
            var values = plain.Values(at);
            return new(Spread: Columns.Times(values, bend), Level: Columns.Times(values, 1 - bend));
        };
        return term;
    }

    /// <summary>A term whose values are its parts at the institution's realised return.</summary>
    private Term TermOf(string name, double priorMean, double priorSd, Func<int[], ResponseParts<double[]?>> parts)
    {
        double[] Values(int[] at)
        {
            var (spread, level, slope, kink) = parts(at);
            var (_, own, _, widening) = RealisedAt(at);
            var values = level ?? new double[at.Length];
            if (spread is not null)
            {
                Vectors.AddProducts(values, spread, widening);
            }

            if ((slope ?? kink) is { } weights)
            {
                Vectors.AddProducts(values, weights, slope is null ? Array.ConvertAll(own, Math.Abs) : own);
            }

            return values;
        }

        var term = new Term(name, Values, priorMean, priorSd);
        partsOf[term] = parts;
        return term;
    }

    /// <summary>c in g(y) = √(ν/(ν + 1) + c·y²).</summary>
    private double[] CurvatureAt(int[] at)
    {
        var curvatures = Columns.Gather(Filters.Institution!.Size, at);
        foreach (ref var value in curvatures.AsSpan())
        {
            value = 1 / ((Freedom + 1) * value * surpriseSd * value * surpriseSd);
        }

        return curvatures;
    }

    private Realised RealisedAt(int[] at)
    {
        if (latest is { } known && known.Rows == at)
        {
            return known;
        }

        var own = new Variable(Fit.Loading!).At(at);
        var widening = CurvatureAt(at);
        for (var index = 0; index < at.Length; index++)
        {
            widening[index] = Math.Sqrt((Freedom / (Freedom + 1)) + (widening[index] * own[index] * own[index]));
        }

        return latest = new Realised(at, own, Columns.Gather(together.Residual, at), widening);
    }

    /// <summary>Multiplies values at some rows by G at the institution's realised return.</summary>
    private void Widen(double[] values, int[] at)
    {
        using var scratch = Scratch.Of(at.Length);
        var factors = scratch.Filled(1 - bend);
        Vectors.AddScaled(factors, bend, RealisedAt(at).Widening);
        Vectors.Multiply(values, values, factors);
    }

    /// <summary>r·G at the institution's realised return.</summary>
    private double[] SpreadAt(int[] at)
    {
        var spreads = Columns.Gather(together.Residual, at);
        Widen(spreads, at);
        return spreads;
    }

    /// <summary>The institution's return y, r, and g(y), at some rows. The coming period has no y.</summary>
    private sealed record Realised(int[] Rows, double[] Own, double[] Residual, double[] Widening);
}
