namespace CoVaR.Gpu.Workflows.Results;

/// <summary>The order of the series in a monitor's tables: by institution, scenario, model, system and τ.</summary>
internal sealed class SeriesOrder(RunRecord record) : IComparer<RowKey>
{
    private readonly Dictionary<string, int> institutions = PlacesOf(record.Institutions);
    private readonly Dictionary<string, int> scenarios = PlacesOf(record.Scenarios.Select(scenario => scenario.Name));
    private readonly Dictionary<string, int> models = PlacesOf(record.Models.Select(model => model.Name));

    public int Compare(RowKey? x, RowKey? y)
    {
        if (x == y)
        {
            return 0;
        }

        ReadOnlySpan<int> signs =
        [
            Compare(institutions, x!.Institution, y!.Institution),
            Compare(scenarios, x.Scenario, y.Scenario),
            Compare(models, x.Model, y.Model),
            string.CompareOrdinal(x.System, y.System),
            x.Tau.CompareTo(y.Tau),
        ];
        return signs.TrimStart(0) is [var first, ..] ? first : 0;
    }

    private static int Compare(Dictionary<string, int> places, string first, string second) =>
        places.GetValueOrDefault(first).CompareTo(places.GetValueOrDefault(second));

    private static Dictionary<string, int> PlacesOf(IEnumerable<string> names) =>
        names.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
}
