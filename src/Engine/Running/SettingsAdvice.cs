using CoVaR.Gpu.Measures;
using static System.FormattableString;

namespace CoVaR.Gpu.Running;

/// <summary>Says where settings that are valid may answer another question than the user has in mind.</summary>
internal static class SettingsAdvice
{
    public static IEnumerable<Notice> Of(Scenario scenario)
    {
        var panel = scenario.Panel;
        if (scenario.Settings.Lag == 0 && (panel.State.Count > 0 || panel.Firm.Values.Any(own => own.Count > 0)))
        {
            yield return new Notice(
                NoticeKind.Note,
                "lag-zero",
                "Lag 0 asks what an institution adds to the risk once the same date's variables are known; --lag 1 asks what it adds "
                    + "to the coming period's, which is often much more."
            );
        }

        if (scenario.Taus[^1] > 0.5)
        {
            var tau = scenario.Taus[^1];
            yield return new Notice(
                NoticeKind.Note,
                "upper-tail",
                Invariant($"τ = {tau} is the upper tail, where the gains are. For losses at {100 * tau:0.###}% confidence, give --tau {1 - tau:0.#########}.")
            );
        }

        if (!panel.IsKnownPerCent && (scenario.BuildsSystems || scenario.Measures.All.Any(measure => measure is DeltaCovarMoney)))
        {
            var units = panel.WholeReturn == 1 ? "as fractions" : "in per cent";
            yield return new Notice(NoticeKind.Note, "return-units", $"Judging by their size, the returns were taken as log returns {units}.");
        }

        foreach (var notice in scenario.Measures.Notices)
        {
            yield return notice;
        }
    }
}
