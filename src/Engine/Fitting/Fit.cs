using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Fitting;

/// <summary>What is wanted of a fit.</summary>
internal enum Depth
{
    /// <summary>Everything: its parameters' summaries, and what measures need.</summary>
    Whole,

    /// <summary>Its draws, mode and sandwich.</summary>
    Measures,

    /// <summary>Its posterior mean alone, to forecast by.</summary>
    Mean,
}

/// <summary>One quantile regression to run. Two fits are equal when they must give the same draws, whichever scenarios asked for them.</summary>
internal sealed record Fit
{
    /// <summary>A network has hundreds of thousands of fits, and so they share their settings.</summary>
    private static readonly ConditionalWeakTable<FitSettings, ConcurrentDictionary<(Model, Equation), FitSettings>> Relevant = [];

    public Fit(FitData data, FitSettings settings, Model model, Equation equation, double tau, Window window)
    {
        Data = data;
        var tauSystem = equation == Equation.CovarExceedance ? settings.TauSystem : null;
        Settings = Relevant.GetOrCreateValue(settings).GetOrAdd((model, equation), _ => model.Relevant(settings.ForOneFit() with { TauSystem = tauSystem }, equation));
        Model = model;
        Equation = equation;
        Tau = tau;
        Window = window;
    }

    public FitData Data { get; }

    /// <summary>The settings that bear on its draws.</summary>
    public FitSettings Settings { get; }

    public Model Model { get; }

    public Equation Equation { get; }

    /// <summary>The level that results list it by: the quantile's own, but in exceedance CoVaR that of the institution's distress.</summary>
    public double Tau { get; }

    /// <summary>The level of the quantile.</summary>
    public double Level => Settings.TauSystem ?? Tau;

    public Window Window { get; }

    /// <summary>The last date seen by one of many windows' fits of an equation, so that each has a random stream of its own.</summary>
    public DateOnly? Vintage { get; init; }

    public Depth Depth { get; init; }

    public Panel Panel => Data.Panel;

    public Series? System => Data.System;

    public Series? Institution => Data.Institution;

    /// <summary>The state and firm variables, before lagging.</summary>
    public IReadOnlyList<Series> Regressors => Data.Regressors;

    public Series Response => (Equation is Equation.Var or Equation.Median ? Institution : System)!;

    /// <summary>The return on which the quantile is conditional, if there is one.</summary>
    public Series? Loading => Equation is Equation.Covar or Equation.CovarExceedance ? Institution : null;

    /// <summary>The key of the fit's random streams: a hash of the seed and of what the fit is, never of its place in a run.</summary>
    public ulong StreamKey
    {
        get
        {
            var identity = string.Create(
                CultureInfo.InvariantCulture,
                $"{Settings.Seed}\0{Equation}\0{Model.Name}\0{Tau:R}\0{System?.Name}\0{Institution?.Name}\0{Vintage:O}"
            );
            var hash = Sha256.Of(Encoding.UTF8.GetBytes(identity.ToUpperInvariant()));
            return BinaryPrimitives.ReadUInt64LittleEndian(hash);
        }
    }

    public LaggedRegressors Lagged() => new(Regressors, Settings.Lag);

    /// <summary>The rows in this range that have the response, the loading and every regressor.</summary>
    public int[] Observed(int from, int to) => Lagged().Observed(from, Math.Min(to, Panel.Dates.Count), Response, Loading);

    public override int GetHashCode() => HashCode.Combine(Data, Model, Equation, Tau, Window, Settings.Seed, Settings.Lag);
}
