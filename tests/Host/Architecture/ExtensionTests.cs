using System.IO.Compression;
using System.Text.RegularExpressions;
using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Formulas;
using CoVaR.Gpu.Measures;
using CoVaR.Gpu.Models;
using CoVaR.Gpu.Models.Static;

namespace CoVaR.Gpu.Host.Tests.Architecture;

/// <summary>A model or a measure needs nothing but its class and its registration.</summary>
public sealed class ExtensionTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void A_toy_model_and_a_toy_measure_reach_the_tables_the_ranking_the_terminal_and_the_report()
    {
        var run = WithToys(() => work.Fit("out", "--model", "static,toy", "--rank-by", "toy_gap", "--lag", "1"))
            .Succeeded();

        var means = work.Table("out/measures.csv")
            .Concat(work.Table("out/next_period.csv"))
            .Where(row => row["model"] == "toy")
            .ToLookup(row => row["measure"], row => row.Number("mean"));
        Assert.Equal(4 * 120, means["toy_gap"].Count());
        Assert.Equal(
            means["var"].Zip(means["covar"], (own, system) => system - own),
            means["toy_gap"],
            (expected, found) => Math.Abs(expected - found) < 1e-4
        );
        var ranking = work.Table("out/ranking.csv").Where(row => row["model"] == "toy").ToList();
        Assert.Equal(ranking.OrderByDescending(row => row.Number("toy_gap")), ranking);
        Assert.Equal(["1", "2", "3", "4"], ranking.Select(row => row["rank"]));
        Assert.Contains("Average Toy gap on SYS: toy model", run.Output);

        // The folder describes them, so a tool that has never heard of them shows them too.
        Tool.Run("report", work["out"]).Succeeded();
        var data = PackedIn(File.ReadAllText(work["out/report.html"]));
        Assert.Contains("Toy gap", data[0]);
        Assert.Contains("the static model by another name", data[0]);
        Assert.Contains(data.Skip(1), block => block.Contains("toy_gap", StringComparison.Ordinal));
    }

    [Fact]
    public void A_toy_model_is_backtested_under_its_own_name()
    {
        var run = WithToys(() => Tool.Run(work.Line("backtest", "out", "--model", "toy", "--refit", "60"))).Succeeded();

        Assert.Equal(["toy", "historical"], work.Table("out/backtest.csv").Select(row => row["model"]).Distinct());
        Assert.Matches("covar +0.05 +toy", run.Output);
    }

    /// <summary>What a page holds under gzip in base 64: the run's description, then the tables.</summary>
    private static List<string> PackedIn(string page) =>
        [
            .. Regex
                .Matches(page, "H4sI[A-Za-z0-9+/=]+")
                .Select(packed =>
                {
                    using var bytes = new MemoryStream(Convert.FromBase64String(packed.Value));
                    using var text = new StreamReader(new GZipStream(bytes, CompressionMode.Decompress));
                    return text.ReadToEnd();
                }),
        ];

    private static ChildProcess WithToys(Func<ChildProcess> run)
    {
        // Help lists what is known when it is first needed, and other tests compare it with the manual.
        Tool.Run("fit", "--help").Succeeded();
        return KnownModels.Catalogue.With(new ToyModel(), () => KnownMeasures.Catalogue.With(new ToyMeasure(), run));
    }

    private sealed class ToyModel : Model
    {
        public override QuantileModel Key => (QuantileModel)99;

        public override Forecaster Forecaster => (Forecaster)99;

        public override string Name => "toy";

        public override string Description => "the static model by another name";

        public override bool HasMovingBeta => false;

        public override Fitting.Preparation Prepare(Fit fit) => new StaticModel().Prepare(fit);
    }

    private sealed class ToyMeasure : Measure
    {
        public override string Name => "toy_gap";

        public override string Label => "Toy gap";

        public override string Description => "CoVaR less VaR.";

        public override bool LargestIsWorst(double tau) => true;

        public override Quantity Formula(Terms terms) => terms.System.At(terms.Var) - terms.Var;
    }
}
