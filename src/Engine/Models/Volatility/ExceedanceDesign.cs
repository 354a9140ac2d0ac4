using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Formulas;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Posteriors;
using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Models.Volatility;

/// <summary>
/// The system's quantile given that the institution is in distress. A bivariate t with the system's own tail implies a value,
/// H·m(ρ), which a regression on the dates of distress then corrects. H and ρ are the filters drawn towards their long-run values:
/// a crisis that follows a calm is larger, for its day, than one that follows a storm, and it takes little notice of the calm's ρ.
/// </summary>
internal sealed class ExceedanceDesign : ScaledDesign
{
    /// <summary>With fewer dates of distress than this, the correction is learnt from a milder distress, up to <see cref="MildestDistress"/>.</summary>
    private const double WantedDates = 150;

    private const double MildestDistress = 0.3;
    private const int FewestDates = 6;

    /// <summary>A tail fitted by the whole of one side is not trusted to be heavier than this so far out.</summary>
    private const double LeastFreedom = 4;

    /// <summary>The prior sd of the correction, as a share of the implied value. Crises come in clusters, so the data are worth less than they seem.</summary>
    private const double CorrectionSd = 0.08;

    // The weights of the long run in H and ρ.
    private const double LongRunSize = 0.2;
    private const double LongRunCorrelation = 0.4;

    private readonly TailShape system;
    private readonly double distress;
    private readonly double[] size;
    private readonly double[] correlations;

    private ExceedanceDesign(Fit fit, int[] rows, Filters filters, TailShape system, double distress)
        : base(fit, rows, filters)
    {
        this.system = system;
        this.distress = distress;
        size = Vectors.Combine([filters.System!.Size, filters.System.LongRunSize], [1 - LongRunSize, LongRunSize]);
        correlations = Vectors.Combine([filters.Together!.Correlation, filters.Together.LongRunCorrelation], [1 - LongRunCorrelation, LongRunCorrelation]);
        var correlation = TypicalCorrelation;
        var law = LawGiven(distress);
        Density = law.At(law.Quantile(correlation), correlation).Density / system.Scale(Level);
    }

    protected override double Density { get; }

    protected override bool ScaleIsFromData => false;

    private double TypicalCorrelation => Columns.Mean(Columns.Gather(correlations, Rows));

    /// <summary>The design on the dates of distress among the observed rows.</summary>
    public static ExceedanceDesign Of(Fit fit, int[] observed, Filters filters)
    {
        var side = fit.Tau > 0.5 ? -1 : 1;
        var own = filters.Institution!.Surprises(fit.Loading!, observed);
        var share = Math.Max(Math.Min(fit.Tau, 1 - fit.Tau), Math.Min(MildestDistress, WantedDates / observed.Length));
        var count = Math.Max(FewestDates, (int)Math.Round(share * observed.Length));
        int[] rows = [.. Enumerable.Range(0, own.Length).OrderBy(index => side * own[index]).Take(count).Select(index => observed[index]).Order()];
        var system = new TailShape(filters.System!.Surprises(fit.Response, observed));
        share = Math.Min(0.499, (double)count / observed.Length);
        return new ExceedanceDesign(fit, rows, filters, system, side > 0 ? share : 1 - share);
    }

    /// <summary>
    /// So far out the quantile also rests on the tail's weight 1/ν, and its logarithm moves by about z²/4.5 for each unit of that, where z
    /// is the normal quantile of the joint probability.
    /// </summary>
    public override Quantity WithUnseenErrors(Quantity quantile)
    {
        var depth = Normal.InvCDF(0, 1, Math.Min(Fit.Tau, 1 - Fit.Tau) * Math.Min(Level, 1 - Level));
        var tailError = system.TailWeightSd * depth * depth / 4.5;
        var law = LawGiven(Fit.Tau);
        var rho = TypicalCorrelation;
        var moved = law.Quantile(rho - (Errors.CorrelationSd * (1 - (rho * rho)))) - law.Quantile(rho);
        var correlationError = Math.Abs(moved) / Math.Max(1, Math.Abs(law.Quantile(rho)));
        return Errors
            .OfSystem(quantile)
            .Blurred(tailError * quantile, new UnseenError("tail weight", Persistence: 1, IsShared: true))
            .Blurred(correlationError * quantile, Errors.Correlation);
    }

    public override IEnumerable<Notice> Remarks(PosteriorDraws draws) => [];

    /// <summary>The coefficients are added to the implied value, which is the forms' offset.</summary>
    public override LinearForms FormsAt(int[] at) => base.FormsAt(at) with { Offsets = Implied(at, Fit.Tau) };

    protected override double[] Offsets() => Implied(Rows, distress);

    protected override IEnumerable<Term> Candidates()
    {
        var reach = system.Scale(Level) * Math.Max(1, Math.Abs(LawGiven(Fit.Tau).Quantile(TypicalCorrelation)));
        return [new Term("correction", at => Columns.Gather(size, at), 0, CorrectionSd * reach)];
    }

    private BivariateStudent LawGiven(double given) => new(Math.Max(LeastFreedom, system.Freedom(Level)), given, Level);

    /// <summary>H·m(ρ) when the institution is beyond its quantile at the level <paramref name="given"/>.</summary>
    private double[] Implied(int[] at, double given)
    {
        var law = LawGiven(given);
        return Array.ConvertAll(at, row => size[row] * (system.Median + (system.Scale(Level) * law.Quantile(correlations[row]))));
    }
}
