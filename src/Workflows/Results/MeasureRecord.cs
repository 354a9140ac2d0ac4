using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Measures;
using CoVaR.Gpu.Running;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>What run.json says of a measure, so that whatever reads the folder need know none.</summary>
/// <param name="Name">Its name in the tables.</param>
/// <param name="Label">How people write it.</param>
/// <param name="Description">What it is, in one sentence.</param>
/// <param name="Unit">return, ratio, share or money.</param>
/// <param name="LargestIsWorst">Whether, in the lower tail, the most systemic has the largest value.</param>
/// <param name="DatedIn">The models that give it at each date.</param>
internal sealed record MeasureRecord(
    string Name,
    string Label,
    string Description,
    string Unit,
    bool LargestIsWorst,
    IReadOnlyList<string> DatedIn
)
{
    private const double LowerTail = 0.05;

    /// <summary>The names of the measures that every run has.</summary>
    public static IReadOnlyList<string> Standard { get; } = ["var", "covar", "delta_covar", "beta"];

    /// <summary>The measures of a record that lists none.</summary>
    public static List<MeasureRecord> Unlisted =>
        [.. Standard.Select(name => Of(KnownMeasures.Named(name), ModelRecord.Unlisted))];

    /// <summary>The measures of all the scenarios, in the order of the tables.</summary>
    public static List<MeasureRecord> Of(IEnumerable<Scenario> scenarios)
    {
        var modelsOf = scenarios
            .SelectMany(scenario =>
                scenario.Models.SelectMany(scenario.Measures.Of, (model, measure) => (Model: model, Measure: measure))
            )
            .ToLookup(pair => pair.Measure, pair => pair.Model);
        return [.. KnownMeasures.Catalogue.All.Where(modelsOf.Contains).Select(known => Of(known, modelsOf[known]))];
    }

    private static MeasureRecord Of(Measure measure, IEnumerable<Model> models) =>
        new(
            measure.Name,
            measure.Label,
            measure.Description,
            Words.Of(measure.Unit),
            measure.LargestIsWorst(LowerTail),
            [.. models.Distinct().Where(measure.IsDated).OrderBy(model => model.Key).Select(model => model.Name)]
        );
}
