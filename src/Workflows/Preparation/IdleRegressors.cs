using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>
/// Leaves out of an institution's fits the regressors that would stop them: missing, constant or collinear on its
/// dates.
/// </summary>
internal static class IdleRegressors
{
    // The dates that the smallest fit needs, and one more for each regressor. A shorter series is refused by the fit
    // itself.
    private const int FewestDates = 12;

    // As in the fit's own checks, which name a regressor beyond the largest size.
    private const double ConstantWithin = 1e-7;
    private const double Largest = 1e30;

    private enum Fault
    {
        Missing,
        Constant,
        Collinear,
    }

    /// <summary>The panel without them. A state variable stays in it for the other institutions.</summary>
    public static Panel LeaveOut(Panel panel, Remarks remarks)
    {
        var idle = new List<Idle>();
        foreach (var institution in panel.Returns)
        {
            var regressors = panel.RegressorsOf(institution.Name).ToList();
            while (regressors.Count > 0 && Next(institution, regressors) is { } next)
            {
                idle.Add(next);
                regressors.Remove(next.Regressor);
            }
        }

        if (idle.Count == 0)
        {
            return panel;
        }

        Warn(idle, remarks);
        var byInstitution = idle.ToLookup(one => one.Institution, one => one.Regressor, Panel.NameComparer);
        var firm = new Dictionary<string, IReadOnlyList<Series>>();
        foreach (var (institution, variables) in panel.Firm)
        {
            if (variables.Except(byInstitution[institution]).ToList() is [_, ..] kept)
            {
                firm[institution] = kept;
            }
        }

        return new Panel(panel.Dates, panel.Returns, panel.State, firm) { LeftOut = byInstitution };
    }

    /// <summary>
    /// One regressor to leave out, or null. The dates that have every value may grow once it is gone.
    /// </summary>
    private static Idle? Next(Series institution, List<Series> regressors)
    {
        var dates = Rows([.. Enumerable.Range(0, institution.Data.Length)], institution);
        if (dates.Length < FewestDates)
        {
            return null;
        }

        var complete = regressors.Aggregate(dates, Rows);
        var needed = FewestDates + regressors.Count;
        if (complete.Length < needed)
        {
            var scarcest = regressors.MinBy(regressor => Rows(dates, regressor).Length)!;
            var values = Rows(dates, scarcest).Length;
            if (values < needed && 2 * values < dates.Length)
            {
                return new Idle(institution.Name, scarcest, Fault.Missing);
            }
        }

        var columns = regressors.ConvertAll(regressor => Array.ConvertAll(complete, row => regressor.Data[row]));
        if (
            complete.Length < FewestDates
            || columns.Exists(column => !(Vectors.Dot(column, column) < Largest * Largest))
        )
        {
            return null;
        }

        if (columns.FindLastIndex(IsConstant) is >= 0 and var constant)
        {
            return new Idle(institution.Name, regressors[constant], Fault.Constant);
        }

        var intercept = Array.ConvertAll(complete, _ => 1.0);
        var dependent = complete.Length < needed ? -1 : Orthonormal.Of([intercept, .. columns]).Dependent;
        return dependent > 0 ? new Idle(institution.Name, regressors[dependent - 1], Fault.Collinear) : null;
    }

    private static int[] Rows(int[] among, Series series) =>
        series.Data.AsSpan().Contains(double.NaN)
            ? Array.FindAll(among, row => !double.IsNaN(series.Data[row]))
            : among;

    private static bool IsConstant(double[] values)
    {
        var (mean, variance) = Vectors.Moments(values);
        return Math.Sqrt(variance) <= ConstantWithin * Math.Abs(mean);
    }

    private static void Warn(List<Idle> idle, Remarks remarks)
    {
        foreach (var alike in idle.GroupBy(one => (one.Regressor.Name, one.Fault), one => one.Institution))
        {
            var cause = alike.Key.Fault switch
            {
                Fault.Missing => "is missing on all or nearly all of",
                Fault.Constant => "is constant on",
                _ => "is collinear with the regressors before it on",
            };
            remarks.Warn(
                $"regressor-{Words.Of(alike.Key.Fault)}",
                $"'{alike.Key.Name}' is left out of the fits of {Words.Few(alike, shown: 20)}, as it {cause} "
                    + "their dates. --use chooses the regressors."
            );
        }
    }

    private sealed record Idle(string Institution, Series Regressor, Fault Fault);
}
