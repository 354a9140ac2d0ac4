using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Formulas;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Posteriors;

namespace CoVaR.Gpu.Models.Volatility;

/// <summary>
/// The system's quantile given that the institution is in distress. A bivariate t with the system's own tail and the moving
/// correlation implies a value, h_k·m(ρ). A regression on the dates of distress then corrects it, and may shift h_k
/// towards its long-run value: a crisis that follows a calm is larger, for its day, than one that follows a storm.
/// </summary>
internal sealed class ExceedanceDesign : ScaledDesign
{
    /// <summary>With fewer dates of distress than this, the correction is learnt from a milder distress, up to <see cref="MildestDistress"/>.</summary>
    private const double WantedDates = 150;

    private const double MildestDistress = 0.3;
    private const int FewestDates = 6;

    /// <summary>A tail fitted by the whole of one side is not trusted to be heavier than this so far out.</summary>
    private const double LeastFreedom = 4;

    // Priors, as shares of the implied value.
    private const double CorrectionSd = 0.15;
    private const double ShiftMean = 0.1;
    private const double ShiftSd = 0.12;

    private readonly TailShape system;
    private readonly double distress;

    private ExceedanceDesign(Fit fit, int[] rows, Filters filters, TailShape system, double distress)
        : base(fit, rows, filters)
    {
        this.system = system;
        this.distress = distress;
        var correlation = Columns.Mean(Columns.Gather(filters.Together!.Correlation, rows));
        var law = LawGiven(distress);
        Density = law.At(law.Quantile(correlation), correlation).Density / system.Scale(Level);
    }

    protected override double Density { get; }

    protected override bool ScaleIsFromData => false;

    private double[] Size => Filters.System!.Size;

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

    public override Quantity WithUnseenErrors(Quantity quantile) => Errors.OfSystem(quantile);

    public override IEnumerable<Notice> Remarks(PosteriorDraws draws) => [];

    /// <summary>The coefficients are added to the implied value, which is the forms' offset.</summary>
    public override LinearForms FormsAt(int[] at) => base.FormsAt(at) with { Offsets = Implied(at, Fit.Tau) };

    protected override double[] Offsets() => Implied(Rows, distress);

    protected override IEnumerable<Term> Candidates()
    {
        var correlation = Columns.Mean(Columns.Gather(Filters.Together!.Correlation, Rows));
        var typical = system.Scale(Level) * LawGiven(Fit.Tau).Quantile(correlation);
        var reach = Math.Max(Math.Abs(typical), system.Scale(Level));
        double[] Shift(int[] at) => Vectors.Difference(Columns.Gather(Filters.System!.LongRunSize, at), Columns.Gather(Size, at));
        return
        [
            new Term("correction", at => Columns.Gather(Size, at), 0, CorrectionSd * reach),
            new Term("toward_size_years", Shift, ShiftMean * typical, ShiftSd * reach),
        ];
    }

    private BivariateStudent LawGiven(double given) => new(Math.Max(LeastFreedom, system.Freedom(Level)), given, Level);

    /// <summary>h_k·m(ρ) when the institution is beyond its quantile at the level <paramref name="given"/>.</summary>
    private double[] Implied(int[] at, double given)
    {
        var law = LawGiven(given);
        var correlation = Filters.Together!.Correlation;
        return Array.ConvertAll(at, row => Size[row] * (system.Median + (system.Scale(Level) * law.Quantile(correlation[row]))));
    }
}
