using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Measures;
using CoVaR.Gpu.Models;
using CoVaR.Gpu.Running;
using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Jobs;

/// <summary>Warns of options that were given and change nothing in any scenario.</summary>
internal static class IdleOptions
{
    public static IEnumerable<Notice> Of(JobKind kind, List<OptionValues> values, List<Scenario> scenarios)
    {
        var inCommand = kind.Idle.Where(values[0].Has).Select(option => NoEffect(option, $"in a {kind.Command}"));
        var inModels = PriorOptions.All.Prepend(ModelOptions.Horizon).Select(option => InModels(option, values));
        var inMeasures = FitOptions
            .All.Except(kind.Idle)
            .Where(option => values.Exists(own => own.Has(option)))
            .Select(option => InMeasures(option, scenarios));
        return inCommand.Concat(inModels).Concat(inMeasures).OfType<Notice>();
    }

    private static Notice NoEffect(OptionDefinition option, string where) =>
        new(NoticeKind.Warning, "option-without-effect", $"{option.Spelled} has no effect {where}.");

    /// <summary>Each model says which settings bear on it, so they are compared with the option and without.</summary>
    private static Notice? InModels(OptionDefinition option, List<OptionValues> scenarios)
    {
        static FitSettings Read(OptionValues values) => FitOptions.Read(values, new RunSettings());

        var changes = scenarios
            .Where(values => values.Has(option))
            .Select(values => new Change(Read(values), Read(values.Without(option))))
            .Where(change => change.With.ForOneFit() != change.Without.ForOneFit())
            .ToList();
        if (changes.Count == 0 || changes.Exists(change => change.With.Models.Select(KnownModels.Of).Any(change.Moves)))
        {
            return null;
        }

        var moved = KnownModels.Catalogue.All.Where(changes[0].Moves).Select(model => model.Name).ToList();
        var where = moved.Count > 0 ? $"without --model {string.Join(" or ", moved)}" : "with these settings";
        return NoEffect(option, where);
    }

    private static Notice? InMeasures(OptionDefinition option, List<Scenario> scenarios)
    {
        var users = KnownMeasures.Catalogue.All.Where(measure => measure.Options.Contains(option.Name)).ToList();
        return users.Count == 0 || scenarios.Exists(scenario => scenario.Measures.All.Intersect(users).Any())
            ? null
            : NoEffect(option, $"without --measures {string.Join(" or ", users.Select(measure => measure.Name))}");
    }

    private sealed record Change(FitSettings With, FitSettings Without)
    {
        public bool Moves(Model model) =>
            Enum.GetValues<Equation>()
                .Any(equation =>
                    model.Relevant(With.ForOneFit(), equation) != model.Relevant(Without.ForOneFit(), equation)
                );
    }
}
