using MathNet.Numerics.Integration;

namespace CoVaR.Gpu.Numerics;

/// <summary>
/// For a bivariate t with unit scales, a quantile of the second variable given that the first is beyond a quantile of its own.
/// Given the first at x, the second is ρx plus √((1 − ρ²)(ν + x²)/(ν + 1)) times a t with ν + 1 degrees of freedom; that is
/// integrated over the first's tail. One instance serves one thread.
/// </summary>
internal sealed class BivariateStudent
{
    private const double MostCorrelation = 0.99;

    /// <summary>Quantiles are solved at this many correlations on either side of 0, and interpolated between them.</summary>
    private const int GridSteps = 24;

    private static readonly GaussLegendreRule Rule = new(0, 1, 24);

    private readonly double freedom;
    private readonly double level;
    private readonly double[] nodes;
    private readonly double[] weights;
    private readonly double?[] grid = new double?[(2 * GridSteps) + 1];

    /// <param name="freedom">ν.</param>
    /// <param name="given">The first variable's level. Above 0.5 the condition is that it lies above that quantile.</param>
    /// <param name="level">The level wanted of the second.</param>
    public BivariateStudent(double freedom, double given, double level)
    {
        this.freedom = freedom;
        this.level = level;

        // x = edge ∓ reach·u/(1 − u) takes u in (0, 1) to the whole tail, and reach is the tail's mean depth.
        var first = new Student(freedom);
        var edge = first.Quantile(Math.Min(given, 1 - given));
        var reach = edge - first.MeanBelow(edge);
        var side = given > 0.5 ? -1 : 1;
        nodes = Array.ConvertAll(Rule.Abscissas, u => side * (edge - (reach * u / (1 - u))));
        double[] masses = [.. Rule.Abscissas.Select((u, node) => Rule.GetWeight(node) * first.Density(nodes[node]) / ((1 - u) * (1 - u)))];
        weights = Columns.Times(masses, 1 / masses.Sum());
    }

    /// <summary>The quantile, to about 0.2%. It does not depend on which other correlations were asked for.</summary>
    public double Quantile(double correlation)
    {
        var place = GridSteps * (1 + (Math.Clamp(correlation, -MostCorrelation, MostCorrelation) / MostCorrelation));
        var below = Math.Min((int)place, (2 * GridSteps) - 1);
        return double.Lerp(AtGrid(below), AtGrid(below + 1), place - below);
    }

    /// <summary>The second variable's conditional probability below a value, and its density there.</summary>
    public (double Probability, double Density) At(double value, double correlation)
    {
        var conditional = new Student(freedom + 1);
        var probability = 0.0;
        var density = 0.0;
        for (var node = 0; node < nodes.Length; node++)
        {
            var spread = Math.Sqrt((1 - (correlation * correlation)) * (freedom + (nodes[node] * nodes[node])) / (freedom + 1));
            var standardised = (value - (correlation * nodes[node])) / spread;
            probability += weights[node] * conditional.Below(standardised);
            density += weights[node] * conditional.Density(standardised) / spread;
        }

        return (probability, density);
    }

    private double AtGrid(int place) => grid[place] ??= Solve(MostCorrelation * (place - GridSteps) / GridSteps);

    /// <summary>Newton's method, falling back on bisection whenever a step leaves the bracket.</summary>
    private double Solve(double correlation)
    {
        var lower = -1e4;
        var upper = 1e4;
        var value = correlation * Vectors.Dot(nodes, weights);
        for (var iteration = 0; iteration < 100; iteration++)
        {
            var (probability, density) = At(value, correlation);
            if (Math.Abs(probability - level) < 1e-6 * Math.Min(level, 1 - level))
            {
                break;
            }

            lower = probability < level ? value : lower;
            upper = probability < level ? upper : value;
            var next = value + ((level - probability) / density);
            value = next > lower && next < upper ? next : (lower + upper) / 2;
        }

        return value;
    }
}
