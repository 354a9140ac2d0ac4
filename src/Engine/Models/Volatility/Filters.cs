using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Models.Volatility;

/// <summary>A return's filters on the eve of each row.</summary>
/// <param name="Size">h.</param>
/// <param name="LongRunSize">Its mean size over years.</param>
/// <param name="Alternatives">Each filter towards which a fit may shift weight.</param>
/// <param name="Seen">The returns seen so far.</param>
internal sealed record EveScale(double[] Size, double[] LongRunSize, IReadOnlyList<NamedColumn> Alternatives, double[] Seen)
{
    public static EveScale Of(ReturnScale scale, Clock clock) =>
        new(
            clock.OnEves(scale.Size),
            clock.OnEves(scale.LongRunSize),
            [.. scale.Alternatives.Select(filter => new NamedColumn(filter.Name, clock.OnEves(filter.Values)))],
            clock.OnEves(scale.Seen)
        );

    /// <summary>The returns at some rows, over their expected sizes.</summary>
    public double[] Surprises(Series returns, int[] rows) => Columns.Over(Columns.Gather(returns.Data, rows), Columns.Gather(Size, rows));
}

/// <summary>
/// All that earlier returns say of each row of a fit's data, and of the row after the last. None of it depends on a window or a
/// level, so fits of the same data share it.
/// </summary>
internal sealed class Filters
{
    private static readonly SharedWork<ValueTuple, Filters> Shared = new();

    private Filters(FitData data)
    {
        Clock = new Clock(data.Panel, new[] { data.Institution, data.System, data.Market }.OfType<Series>());
        var system = (data.System ?? data.Market) is { } returns ? ReturnScale.OfSystem(Clock.StepsOf(returns), Clock.HalfLives) : null;
        var institution = data.Institution is null ? null : ReturnScale.OfInstitution(Clock.StepsOf(data.Institution), Clock.HalfLives, system);
        Institution = institution is null ? null : EveScale.Of(institution, Clock);
        System = data.System is null ? null : EveScale.Of(system!, Clock);
        Together = Institution is null || System is null ? null : new Comovement(institution!, system!, Clock);
    }

    public Clock Clock { get; }

    public EveScale? Institution { get; }

    public EveScale? System { get; }

    public Comovement? Together { get; }

    public static Filters Of(FitData data) => Shared.Of(data, default, () => new Filters(data));

    /// <summary>Whether enough returns came before a row.</summary>
    public bool AreReady(int row)
    {
        var seen = Together?.Seen ?? (Institution ?? System)!.Seen;
        return row < seen.Length && seen[row] >= Clock.HalfLives.Warmup;
    }
}
