using CoVaR.Gpu.Fitting;

namespace CoVaR.Gpu.Measures;

/// <summary>The measures that each of a scenario's models computes.</summary>
internal sealed class MeasureChoice
{
    private readonly Dictionary<Model, Measure[]> byModel;

    /// <exception cref="InputException">
    /// A name is unknown, no model can give a measure that is named, or some model cannot give the one to rank by.
    /// </exception>
    public MeasureChoice(IReadOnlyList<Model> models, FitSettings settings, Panel panel)
    {
        static bool IsAll(string name) => Panel.NameComparer.Equals(name.Trim(), "all");
        RankBy = KnownMeasures.Named(settings.RankBy, "rank-by");
        var named = settings.Measures.Where(name => !IsAll(name)).Select(name => KnownMeasures.Named(name)).Append(RankBy).ToHashSet();
        var wanted = KnownMeasures.Catalogue.All.Where(measure => measure.IsStandard || named.Contains(measure) || settings.Measures.Any(IsAll));

        var notices = new List<Notice>();
        var given = new List<(Model Model, Measure Measure)>();
        foreach (var measure in wanted)
        {
            var obstacles = models.Select(model => (Model: model, Reason: measure.Obstacle(model, settings, panel))).ToList();
            given.AddRange(obstacles.Where(found => found.Reason is null).Select(found => (found.Model, measure)));
            foreach (var (model, reason) in obstacles.Where(found => found.Reason is not null))
            {
                var message = $"The {model.Name} model gives no {measure.Name} here: {reason}.";
                InputException.Unless(measure != RankBy, "measure-unavailable", message, "rank-by");
                var isLost = named.Contains(measure) && obstacles.TrueForAll(found => found.Reason is not null);
                InputException.Unless(!isLost, "measure-unavailable", message, "measures");
                notices.Add(new Notice(NoticeKind.Note, "measure-unavailable", message));
            }
        }

        byModel = given.GroupBy(pair => pair.Model, pair => pair.Measure).ToDictionary(own => own.Key, own => own.ToArray());
        All = [.. given.Select(pair => pair.Measure).Distinct()];
        Notices = notices;
    }

    public Measure RankBy { get; }

    /// <summary>Every measure that some model gives.</summary>
    public IReadOnlyList<Measure> All { get; }

    /// <summary>Why measures that were asked for are left out.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    public IReadOnlyList<Measure> Of(Model model) => byModel[model];
}
