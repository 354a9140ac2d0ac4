namespace CoVaR.Gpu.Host.Tests.Results;

public class NetworkTests
{
    [Fact]
    public void System_all_gives_every_ordered_pair_and_totals_that_add_up()
    {
        using var work = new Workspace();

        var run = work.Fit("out", "--system", "all", "--dates", "last").Succeeded();

        var (links, nodes) = (work.Table("out/ranking.csv"), work.Table("out/network.csv"));
        Assert.Equal(
            20,
            links.Where(link => link["system"] != link["institution"]).DistinctBy(link => (link["system"], link["institution"])).Count()
        );
        Assert.Equal(20 + 5 + 5, work.Table("out/fits.csv").Length);
        Assert.Equal(5, nodes.Length);
        Assert.All(nodes, node =>
        {
            Assert.Equal(
                links.Where(link => link["institution"] == node["institution"]).Sum(link => link.Number("delta_covar")),
                node.Number("sent"),
                1e-6
            );
            Assert.Equal(
                links.Where(link => link["system"] == node["institution"]).Sum(link => link.Number("delta_covar")),
                node.Number("received"),
                1e-6
            );
            Assert.Equal(node.Number("sent") - node.Number("received"), node.Number("net"), 1e-6);
            Assert.Equal(("4", "4"), (node["links_sent"], node["links_received"]));
        });
        Assert.Equal(nodes.Select(node => node.Number("sent")).Order(), nodes.Select(node => node.Number("sent")));
        Assert.Contains("received", run.Output);
    }

    [Fact]
    public void A_series_that_is_no_system_receives_nothing()
    {
        using var work = new Workspace();

        work.Fit("out", "--system", "SYS,F0", "--dates", "last").Succeeded();

        var node = work.Table("out/network.csv").Single(row => row["institution"] == "F1");
        Assert.Equal(("", "", "2", "0"), (node["received"], node["net"], node["links_sent"], node["links_received"]));
    }

    [Fact]
    public void The_ticker_ALL_is_not_every_pair()
    {
        var panel = Panels.Simulated(dates: 100);
        using var work = new Workspace(
            new Panel(panel.Dates, panel.Returns.Select(series => new Series(series.Name == "SYS" ? "ALL" : series.Name, series.Values)), panel.State)
        );

        work.Fit("one", "--system", "ALL").Succeeded();
        work.Fit("every", "--system", "all").Succeeded();

        Assert.Equal((2, 6), (work.Table("one/ranking.csv").Length, work.Table("every/ranking.csv").Length));
    }
}
