using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Models;
using CoVaR.Gpu.Running;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>What run.json says of a model, so that whatever reads the folder need know none.</summary>
/// <param name="Name">Its name in the tables.</param>
/// <param name="Description">What it is, in a few words.</param>
/// <param name="MovingBeta">Whether its β moves over time.</param>
internal sealed record ModelRecord(string Name, string Description, bool MovingBeta)
{
    /// <summary>The models of a record that lists none.</summary>
    public static IReadOnlyList<Model> Unlisted => [KnownModels.Named("static"), KnownModels.Named("dynamic")];

    public static ModelRecord Of(Model model) => new(model.Name, model.Description, model.HasMovingBeta);

    /// <summary>The models of all the scenarios, in the order of the tables.</summary>
    public static List<ModelRecord> Of(IEnumerable<Scenario> scenarios) =>
        [.. scenarios.SelectMany(scenario => scenario.Models).Distinct().OrderBy(model => model.Key).Select(Of)];
}
