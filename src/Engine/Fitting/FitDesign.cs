using System.Runtime.CompilerServices;
using CoVaR.Gpu.Formulas;
using CoVaR.Gpu.Posteriors;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Fitting;

/// <summary>A parameter that results list, as a form over a whole draw: the coefficients, σ, then each s².</summary>
internal sealed record Parameter(string Name, LinearForm Form);

/// <summary>A fit's <see cref="Regression"/>, and the way back from its unknowns to quantities in the data's own units.</summary>
/// <param name="fit">The fit.</param>
/// <param name="rows">The panel's rows that it observes.</param>
internal abstract class FitDesign(Fit fit, int[] rows)
{
    public Fit Fit => fit;

    /// <summary>The panel's rows that are observed.</summary>
    public int[] Rows => rows;

    public abstract Regression Regression { get; }

    public abstract IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>Where levels are pooled, the share of what is known of the quantile that comes from the other levels.</summary>
    public virtual double? Leaning => null;

    /// <summary>Whether a row, which may lie just past the panel's end, has all that a quantile there needs.</summary>
    public abstract bool Covers(int row);

    /// <summary>Those of some rising rows that it <see cref="Covers"/>. It covers all that it observes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Covered(int[] candidates)
    {
        var covered = new List<int>(candidates.Length);
        var next = 0;
        foreach (var row in candidates)
        {
            while (next < rows.Length && rows[next] < row)
            {
                next++;
            }

            if ((next < rows.Length && rows[next] == row) || Covers(row))
            {
                covered.Add(row);
            }
        }

        return [.. covered];
    }

    /// <summary>The quantile at rows that it <see cref="Covers"/>, given any loading's realised value there.</summary>
    public abstract LinearForms FormsAt(int[] at);

    /// <summary>A quantile from this fit, with whatever the model leaves unknown of it allowed for.</summary>
    public virtual Quantity WithUnseenErrors(Quantity quantile) => quantile;

    /// <summary>How the quantile of a <c>covar</c> fit depends on the institution's return.</summary>
    public virtual SystemResponse Response(Posterior posterior, int[] at) => throw new NotSupportedException("Only a covar fit has a response.");

    /// <summary>What a <c>covar</c> fit says beyond its quantile, if its model describes the tails.</summary>
    public virtual IJointTails Tails(Posterior posterior, int[] at) => throw new NotSupportedException("This fit does not describe the tails.");

    /// <summary>The posterior mode, and the sandwich if coverage can be claimed.</summary>
    public abstract (Point Mode, Sandwich? Sandwich) Examine(PosteriorDraws draws, StaticMode roughFit);

    /// <summary>What a user should know of the finished fit.</summary>
    public virtual IEnumerable<Notice> Remarks(PosteriorDraws draws) => [];

    /// <summary>The variables in which a quantile is linear without bound, and so can be taken too far.</summary>
    public virtual IEnumerable<Variable> UnboundedVariables(bool withLoading) => [];

    /// <summary>What to try when its chains do not converge under the default sampler.</summary>
    public virtual string ConvergenceRemedy => "raise warmup and max-sweeps";

    /// <summary>The form of each of <see cref="Parameters"/>.</summary>
    public IReadOnlyList<LinearForm> ParameterForms => [.. Parameters.Select(parameter => parameter.Form)];

    /// <summary>A parameter that is one of the regression's, in other units.</summary>
    protected Parameter Rescaled(string name, int index, double unit)
    {
        var weights = new double[Regression.Parameters];
        weights[index] = unit;
        return new Parameter(name, new LinearForm(0, weights));
    }
}
