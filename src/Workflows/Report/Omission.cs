using System.Globalization;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>A table that the page holds only in part.</summary>
/// <param name="Excerpt">The table.</param>
/// <param name="Subjects">How many institutions, or else systems or scenarios, it has.</param>
/// <param name="LeftOut">Those of them that the page lacks, wholly or in part.</param>
/// <param name="InPart">Whether it has some rows of one of those.</param>
internal sealed record Omission(Excerpt Excerpt, int Subjects, IReadOnlySet<string> LeftOut, bool InPart)
{
    public string Sentence =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{Excerpt.Title} are left out{Extent} for {LeftOut.Count:N0} of {Words.Count(Subjects, Noun)}."
        );

    private string Extent => InPart ? ", wholly or in part," : "";

    /// <summary>Null if the shelf holds all of its table.</summary>
    public static Omission? Of(Shelf shelf)
    {
        var leftOut = shelf.LeftOut;
        var inPart = shelf.Slices.Any(slice => leftOut.Contains(slice.Key.Subject));
        return leftOut.Count > 0 ? new Omission(shelf.Excerpt, shelf.Subjects, leftOut, inPart) : null;
    }

    private string Noun =>
        Excerpt.SlicedBy switch
        {
            SlicedBy.Scenario => "scenario",
            SlicedBy.System => "system",
            SlicedBy.SystemAndYear => "year",
            _ => "institution",
        };
}
