using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>Tells sizes and liabilities from the firm variables that are regressors.</summary>
internal static class FirmAmounts
{
    /// <summary>Each institution's regressors, for those that have any.</summary>
    public static Dictionary<string, IReadOnlyList<Series>> Regressors(FirmVariables firm, RegressorPlan plan) =>
        plan.Firm.Kept.Count == 0
            ? []
            : firm.ByInstitution.ToDictionary(
                own => own.Key,
                IReadOnlyList<Series> (own) => [.. own.Value.Where(series => plan.Firm.Kept.Contains(series.Name))]
            );

    /// <summary>One variable by institution; none if no variable is named.</summary>
    /// <exception cref="InputException">It has no positive value.</exception>
    public static Dictionary<string, Series> Take(FirmVariables firm, string option, string? name, Remarks remarks)
    {
        if (name is null)
        {
            return [];
        }

        var amounts = firm.ByInstitution.ToDictionary(
            own => own.Key,
            own => own.Value.First(series => Panel.NameComparer.Equals(series.Name, name))
        );
        InputException.Unless(
            amounts.Values.Any(series => series.Data.Any(value => value > 0)),
            "no-amounts",
            $"--{option} names '{name}', which has no positive value on the dates of the returns.",
            option
        );
        var negative = amounts.Where(own => own.Value.Data.Any(value => value < 0)).Select(own => own.Key);
        remarks.WarnAbout("negative-amount", negative, names =>
            $"'{name}' is negative at some dates for {names}, and as --{option} counts as missing there. "
                + "If the file has no negative value, --impute previous avoids this."
        );
        return amounts;
    }

    /// <summary>A file that was given for its sizes may hold columns that nobody meant as regressors.</summary>
    public static void TellOfRegressors(RegressorPlan plan, InputSettings settings, Remarks remarks)
    {
        if (plan.Amounts.Count == 0 || settings.Use is not null)
        {
            return;
        }

        var others =
            plan.Firm.Kept.Count == 0
                ? "That leaves no firm variable as a regressor."
                : $"The other firm variables are: {Words.Few(plan.Firm.Kept, shown: 20)}.";
        remarks.Note(
            "amounts-not-regressors",
            $"Sizes and liabilities ({Words.Few(plan.Amounts)}) are not regressors, nor is what they are derived from. "
                + $"{others} --use chooses the regressors, or none."
        );
    }
}
