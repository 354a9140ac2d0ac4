using System.Buffers.Binary;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace CoVaR.Gpu.Planning;

/// <summary>The rows of a panel that a fit covers.</summary>
/// <param name="From">The first row.</param>
/// <param name="To">One past the last row whose data it may see.</param>
/// <param name="Through">One past the last row for which it must give a quantile.</param>
internal readonly record struct Window(int From, int To, int Through);

/// <summary>One quantile regression to run. Two fits are equal when they must give the same draws, whichever scenarios asked for them.</summary>
internal sealed class Fit(
    Panel panel,
    FitSettings settings,
    Equation equation,
    QuantileModel model,
    double tau,
    Series? system,
    Series? institution,
    Window window
) : IEquatable<Fit>
{
    public Panel Panel => panel;

    public FitSettings Settings => settings;

    public Equation Equation => equation;

    public QuantileModel Model => model;

    public double Tau => tau;

    public Series? System => system;

    public Series? Institution => institution;

    public Window Window => window;

    /// <summary>Marks one of a backtest's many fits of an equation, so that each has a random stream of its own.</summary>
    public DateOnly? Vintage { get; init; }

    public Series Response => (equation is Equation.Var or Equation.Median ? institution : system)!;

    /// <summary>The regressor whose coefficient is β, if there is one.</summary>
    public Series? Loading => equation == Equation.Covar ? institution : null;

    /// <summary>The state and firm variables, before lagging.</summary>
    public IReadOnlyList<Series> Regressors => institution is null ? panel.State : panel.RegressorsOf(institution.Name);

    /// <summary>Whether the state variances are sampled.</summary>
    public bool EstimatesVariances =>
        model == QuantileModel.Dynamic && (settings.Horizon is { } horizon ? horizon.Periods is null : !settings.Prior.IsScaled);

    /// <summary>The key of the fit's random streams: a hash of the seed and of what the fit is, never of its place in a run.</summary>
    public ulong StreamKey
    {
        get
        {
            var identity = string.Create(
                CultureInfo.InvariantCulture,
                $"{settings.Seed}\0{equation}\0{model}\0{tau:R}\0{system?.Name}\0{institution?.Name}\0{Vintage:O}"
            );
            Span<byte> hash = stackalloc byte[32];
            SHA256.HashData(Encoding.UTF8.GetBytes(identity.ToUpperInvariant()), hash);
            return BinaryPrimitives.ReadUInt64LittleEndian(hash);
        }
    }

    /// <summary>The settings that bear on this fit's draws.</summary>
    private (Prior, Horizon?, int, Sampler, int?, int?, int?, int?, int?, int, long?, ulong, bool) Chain =>
        (
            RelevantPrior,
            model == QuantileModel.Dynamic ? settings.Horizon : null,
            settings.Lag,
            settings.Sampler,
            settings.Chains,
            settings.Superchains,
            settings.Warmup,
            settings.Draws,
            settings.Thin,
            settings.Ess,
            settings.MaxSweeps,
            settings.Seed,
            settings.KeepDraws
        );

    private Prior RelevantPrior
    {
        get
        {
            var prior =
                equation == Equation.Covar && model == QuantileModel.Static
                    ? settings.Prior
                    : settings.Prior with
                    {
                        BetaMean = null,
                        BetaVariance = null,
                    };
            prior = EstimatesVariances ? prior : prior with { StateShape = 1, StateScale = 1 };
            return model == QuantileModel.Dynamic ? prior : prior with { InitialStateVariance = 1 };
        }
    }

    private (Equation, QuantileModel, double, string?, string?, Window, DateOnly?) Identity =>
        (equation, model, tau, system?.Name, institution?.Name, window, Vintage);

    public bool Equals(Fit? other) =>
        ReferenceEquals(this, other)
        || (other is not null && Identity == other.Identity && Chain == other.Chain && (panel == other.Panel || HasDataOf(other)));

    public override bool Equals(object? obj) => Equals(obj as Fit);

    public override int GetHashCode() => HashCode.Combine(Identity, settings.Seed, settings.Lag);

    private static bool Same(Series? first, Series? second) =>
        first?.Name == second?.Name && (first is null || first.Data.AsSpan().SequenceEqual(second!.Data));

    private bool HasDataOf(Fit other) =>
        panel.Dates.SequenceEqual(other.Panel.Dates)
        && Same(system, other.System)
        && Same(institution, other.Institution)
        && Regressors.Count == other.Regressors.Count
        && Regressors.Zip(other.Regressors, Same).All(same => same);
}
