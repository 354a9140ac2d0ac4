using CoVaR.Gpu.Numerics;
using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.TestSupport;

/// <summary>How a <see cref="MovingMarket"/>'s volatilities and correlations move. None is of the volatility model's own form.</summary>
public enum Dynamics
{
    /// <summary>They do not.</summary>
    Constant,

    /// <summary>GJR-GARCH with DCC.</summary>
    Gjr,

    /// <summary>Log volatilities and atanh ρ are autoregressions with shocks of their own.</summary>
    Stochastic,

    /// <summary>Symmetric GARCH, with a correlation that follows a sine wave.</summary>
    Garch,

    /// <summary>EGARCH, with a correlation that rises with the system's volatility.</summary>
    Exponential,

    /// <summary>Stochastic volatility with a fast and a slow factor, and a correlation that jumps between two regimes.</summary>
    TwoFactor,
}

/// <summary>How often a <see cref="MovingMarket"/> moves, and what is seen of it.</summary>
public enum Observed
{
    Daily,
    Weekly,

    /// <summary>Weekly, with each week's return also split into five days.</summary>
    WeeklyWithDays,
}

/// <summary>
/// Firms F0, F1, … and a system SYS. Given its hidden state, each date's returns are multivariate t, so every measure is known
/// exactly. Each seed draws its own parameters, from ranges that are usual for shares.
/// </summary>
public sealed class MovingMarket
{
    private const int BurnIn = 300;
    private const double SystemSd = 1.1;
    private const double FirmSd = 2;

    private readonly Random random;
    private readonly Dynamics dynamics;
    private readonly double freedom;
    private readonly int daysPerStep;

    // By series, with the system first, then by date.
    private readonly double[][] sds;
    private readonly double[][] correlations;

    /// <summary>Without <paramref name="freedom"/>, the seed draws one from 4.5 to 9.</summary>
    public MovingMarket(Dynamics dynamics, Observed observed, int dates, int seed, int firms = 1, double? freedom = null)
    {
        random = new Random(seed);
        this.dynamics = dynamics;
        this.freedom = freedom ?? Between(4.5, 9);
        daysPerStep = observed == Observed.Daily ? 1 : 5;
        var states = Enumerable.Range(0, firms + 1).Select(series => new State(this, (series == 0 ? SystemSd : FirmSd) * Math.Sqrt(daysPerStep))).ToList();
        double[][] Table(int length) => [.. states.Select(_ => new double[length])];
        sds = Table(dates);
        correlations = Table(dates);
        var returns = Table(dates);
        var days = Table(daysPerStep * dates);
        for (var date = -BurnIn; date < dates; date++)
        {
            var mixing = Math.Sqrt((this.freedom - 2) / ChiSquared.Sample(random, this.freedom) / daysPerStep);
            var common = Normals(daysPerStep);
            var sharedShock = Normal.Sample(random, 0, 1);
            foreach (var (series, state) in states.Index())
            {
                var rho = series == 0 ? 1 : state.Correlation(date, states[0]);
                var parts = Vectors.Combine([common, Normals(daysPerStep)], [mixing * rho, mixing * Math.Sqrt(1 - (rho * rho))]);
                if (date >= 0)
                {
                    sds[series][date] = state.Sd;
                    correlations[series][date] = rho;
                    returns[series][date] = state.Sd * parts.Sum();
                    Columns.Times(parts, state.Sd).CopyTo(days[series], daysPerStep * date);
                }

                state.Move(parts.Sum(), mixing * common.Sum(), sharedShock);
            }
        }

        IEnumerable<Series> Named(double[][] table) => table.Select((values, series) => new Series(series == 0 ? "SYS" : $"F{series - 1}", values));
        DateOnly[] weekdays = [.. Enumerable.Range(0, daysPerStep * dates).Select(day => new DateOnly(2001, 1, 1).AddDays((7 * (day / 5)) + (day % 5)))];
        Panel = new Panel(weekdays.Where((_, day) => (day + 1) % daysPerStep == 0), Named(returns))
        {
            Days = observed == Observed.WeeklyWithDays ? new Panel(weekdays, Named(days)) : null,
        };
    }

    public Panel Panel { get; }

    /// <summary>A measure's true value at every date, by the textbook formulas for a bivariate t.</summary>
    public double[] Truth(string measure, double tau, int firm = 0)
    {
        var scale = Math.Sqrt((freedom - 2) / freedom);
        var quantile = StudentT.InvCDF(0, 1, freedom, tau);
        var inner = StudentT.InvCDF(0, 1, freedom + 1, tau);
        double MeanBelow(double edge, double nu) => -(nu + (edge * edge)) / (nu - 1) * StudentT.PDF(0, 1, nu, edge) / tau;
        double Spread(double given, double rho) => Math.Sqrt((1 - (rho * rho)) * (freedom + (given * given)) / (freedom + 1));
        var innerMean = MeanBelow(inner, freedom + 1);
        var outerMean = MeanBelow(quantile, freedom);
        var exceedance = measure == "covar_exceedance" ? new BivariateStudent(freedom, tau, tau) : null;
        double At(int date)
        {
            var own = scale * sds[firm + 1][date];
            var system = scale * sds[0][date];
            var rho = correlations[firm + 1][date];
            return measure switch
            {
                "var" => own * quantile,
                "covar" => system * ((rho * quantile) + (Spread(quantile, rho) * inner)),
                "delta_covar" => system * ((rho * quantile) + ((Spread(quantile, rho) - Spread(0, rho)) * inner)),
                "covar_exceedance" => system * exceedance!.Quantile(rho),
                "coes" => system * ((rho * quantile) + (Spread(quantile, rho) * innerMean)),
                "mes" => own * rho * outerMean,
                "lrmes" => 1 - Math.Pow(0.6, rho * own / system),
                _ => throw new ArgumentOutOfRangeException(nameof(measure)),
            };
        }

        return [.. Enumerable.Range(0, Panel.Dates.Count).Select(At)];
    }

    private double Between(double least, double most) => least + ((most - least) * random.NextDouble());

    private double[] Normals(int count) => [.. Enumerable.Range(0, count).Select(_ => Normal.Sample(random, 0, 1))];

    /// <summary>One series' hidden volatility, and its correlation with the system. Its parameters are for days, and are rescaled for weeks.</summary>
    private sealed class State(MovingMarket market, double longRunSd)
    {
        private readonly double persistence = Math.Pow(market.Between(0.975, 0.992), market.daysPerStep);
        private readonly double news = market.Between(0.06, 0.11) * Math.Pow(market.daysPerStep, 0.25);
        private readonly double logSdSpread = market.Between(0.25, 0.42);
        private readonly double usualCorrelation = market.Between(0.4, 0.75);
        private readonly double period = market.Between(400, 1200) / market.daysPerStep;

        /// <summary>The log of the sd over its long-run value, as a fast and a slow part.</summary>
        private double fast;

        private double slow;

        /// <summary>How far the correlation is from its usual value, in the manner of its dynamics.</summary>
        private double drift;

        private double ownSquare = 1;
        private double systemSquare = 1;

        public double Sd => longRunSd * Math.Exp(fast + slow);

        public double Correlation(int date, State system) =>
            market.dynamics switch
            {
                Dynamics.Gjr => (usualCorrelation + drift) / Math.Sqrt(ownSquare * systemSquare),
                Dynamics.Garch => usualCorrelation + (0.17 * Math.Sin(2 * Math.PI * date / period)),
                Dynamics.Exponential => Math.Tanh(Math.Atanh(usualCorrelation) + (0.6 * system.fast)),
                _ => Math.Tanh(Math.Atanh(usualCorrelation) + drift),
            };

        /// <summary>Takes this series' standardised return, the system's, and a shock to volatility that all series share.</summary>
        public void Move(double own, double system, double sharedShock)
        {
            var random = market.random;
            var shock = (-0.4 * Math.Clamp(system, -4, 4)) + (0.6 * sharedShock) + (0.69 * Normal.Sample(random, 0, 1));
            static double Step(double value, double memory, double spread, double shock) => (memory * value) + (spread * Math.Sqrt(1 - (memory * memory)) * shock);
            double Memory(double daily) => Math.Pow(daily, market.daysPerStep);
            switch (market.dynamics)
            {
                case Dynamics.Gjr:
                    MoveVariance(own * own * (own < 0 ? 1.7 : 0.3));
                    var gain = 0.025 * Math.Sqrt(market.daysPerStep);
                    var memory = Memory(0.99) - gain;
                    drift = (memory * drift) + (gain * ((own * system) - usualCorrelation));
                    ownSquare = 1 + (memory * (ownSquare - 1)) + (gain * ((own * own) - 1));
                    systemSquare = 1 + (memory * (systemSquare - 1)) + (gain * ((system * system) - 1));
                    break;
                case Dynamics.Garch:
                    MoveVariance(own * own);
                    break;
                case Dynamics.Exponential:
                    fast = Step(fast, persistence, logSdSpread, (1.2 * (Math.Abs(own) - 0.75)) - (0.58 * own));
                    break;
                case Dynamics.Stochastic:
                    fast = Step(fast, persistence, logSdSpread, shock);
                    drift = Step(drift, Memory(0.993), 0.22, Normal.Sample(random, 0, 1));
                    break;
                case Dynamics.TwoFactor:
                    fast = Step(fast, Memory(0.95), 0.5 * logSdSpread, shock);
                    slow = Step(slow, Memory(0.996), 0.87 * logSdSpread, Normal.Sample(random, 0, 1));
                    drift = drift == 0 || random.NextDouble() < 1 / period ? (drift > 0 ? -0.2 : 0.2) : drift;
                    break;
                default:
                    break;
            }
        }

        private void MoveVariance(double square) => fast = Math.Log(1 - persistence + ((persistence - news + (news * square)) * Math.Exp(2 * fast))) / 2;
    }
}
