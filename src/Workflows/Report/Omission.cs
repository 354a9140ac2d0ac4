using System.Globalization;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>A table that the page holds only in part.</summary>
/// <param name="Excerpt">The table.</param>
/// <param name="Subjects">How many institutions, or else systems or scenarios, it has.</param>
/// <param name="LeftOut">Those of them that the page lacks, wholly or in part.</param>
internal sealed record Omission(Excerpt Excerpt, int Subjects, IReadOnlySet<string> LeftOut)
{
    public string Sentence =>
        string.Create(CultureInfo.InvariantCulture, $"{Excerpt.Title} are left out for {LeftOut.Count:N0} of {Words.Count(Subjects, Noun)}.");

    private string Noun =>
        Excerpt.SlicedBy switch
        {
            SlicedBy.Scenario => "scenario",
            SlicedBy.System => "system",
            SlicedBy.SystemAndYear => "year",
            _ => "institution",
        };
}
