using CoVaR.Gpu.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace CoVaR.Gpu.Tests.Numerics;

public class SeededRandomTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(-2013)]
    public void The_streams_are_those_of_the_librarys_own_generators(int seed)
    {
        static List<double> Draw(Random random) =>
            [.. Enumerable.Range(0, 2000).Select(_ => Normal.Sample(random, 0, 1))];
        static List<int> Pick(Random random) => [.. Enumerable.Range(1, 2000).Select(limit => random.Next(limit))];

        Assert.Equal(Draw(new Xoshiro256StarStar(seed)), Draw(SeededRandom.Xoshiro(seed)));
        Assert.Equal(Pick(new Xoshiro256StarStar(seed)), Pick(SeededRandom.Xoshiro(seed)));
        Assert.Equal(Draw(new MersenneTwister(seed)), Draw(SeededRandom.Mersenne(seed)));
    }
}
