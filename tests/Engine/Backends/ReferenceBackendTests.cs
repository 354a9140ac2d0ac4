namespace CoVaR.Gpu.Tests.Backends;

public class ReferenceBackendTests
{
    /// <summary>Short, with a gap, an uncorrelated regressor and a firm prior on s², so that the paper's own scheme mixes.</summary>
    [Theory]
    [InlineData(QuantileModel.Static, false)]
    [InlineData(QuantileModel.Dynamic, false)]
    [InlineData(QuantileModel.Dynamic, true)]
    public void The_papers_scheme_and_the_kernels_agree_on_a_small_case(QuantileModel model, bool estimatesVariances)
    {
        var panel = Panels.Simulated(dates: 24, firms: 1, regressors: 1).Changed((name, row, value) => name == "F0" && row == 9 ? double.NaN : value);
        var settings = new FitSettings
        {
            Systems = ["SYS"],
            Taus = [0.3],
            Models = [model],
            Horizon = estimatesVariances ? Horizon.Estimate : Horizon.Of(15),
            Prior = Prior.Scaled with
            {
                StateShape = 10,
                StateScale = 0.01,
                InitialStateVariance = 10,
                CoefficientMean = 0.2,
                CoefficientVariance = 0.5,
            },
            Ess = 500,
        };
        var reference = Estimator.Fit(panel, settings, new() { Backend = Backend.Reference }).Institutions[0];
        var cpu = Estimator.Fit(panel, settings with { Ess = 5000 }, new() { Backend = Backend.Cpu }).Institutions[0];

        Assert.All(reference.Fits.Concat(cpu.Fits), fit => Assert.Equal(FitStatus.Ok, fit.Status));
        Assert.All(reference.Fits.SelectMany(fit => fit.Parameters).Zip(cpu.Fits.SelectMany(fit => fit.Parameters)), pair =>
            Statistical.AssertSameMean(pair.First, pair.Second)
        );
        var share = 4.5 * Math.Sqrt((1.0 / 500) + (1.0 / 2000));
        Assert.All(reference.Series[0].Measures.Zip(cpu.Series[0].Measures), pair =>
        {
            Assert.Equal(pair.First.Covar.Mean, pair.Second.Covar.Mean, share * pair.Second.Covar.Sd);
            Assert.Equal(pair.First.DeltaCovar.Sd, pair.Second.DeltaCovar.Sd, share * pair.Second.DeltaCovar.Sd);
        });
    }
}
