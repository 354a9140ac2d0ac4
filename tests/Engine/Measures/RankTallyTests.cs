using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Risk;
using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Tests.Measures;

public class RankTallyTests
{
    [Fact]
    public void Places_are_those_of_sorting_each_simulation_in_turn()
    {
        // One source of noise serves more counts than it keeps, and some of them twice.
        var noise = new RankNoise();
        var random = new Random(1);
        int[] counts = [1, 2, 3, 7, 8, 3, 9, 33, 2, 100];
        foreach (var count in counts)
        {
            double[] centres = [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() - 0.5)];
            double[] spreads = [.. centres.Select(_ => random.NextDouble())];
            var expected = Array.ConvertAll(centres, _ => new int[count]);
            var stream = SeededRandom.Xoshiro(1);
            var draws = new double[count];
            for (var simulation = 0; simulation < RankNoise.Simulations; simulation++)
            {
                Normal.Samples(stream, draws, 0, 1);
                foreach (var (place, index) in Enumerable.Range(0, count).OrderBy(own => centres[own] + (spreads[own] * draws[own])).Index())
                {
                    expected[index][place]++;
                }
            }

            var tally = new RankTally(centres, spreads, noise);

            Assert.Equal(expected, Enumerable.Range(0, count).Select(index => Enumerable.Range(0, count).Select(place => tally.At(index, place)).ToArray()));
        }
    }

    [Fact]
    public void Exact_zeros_share_their_places_evenly() =>
        Assert.Equal(0.5, new RankTally([0, 0], [0, 0], new RankNoise()).At(0, 0) / 4000.0, 4 * 0.5 / Math.Sqrt(4000));
}
