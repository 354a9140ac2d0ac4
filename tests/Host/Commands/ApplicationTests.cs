namespace CoVaR.Gpu.Host.Tests.Commands;

public class ApplicationTests
{
    [Theory]
    [InlineData("prepar", "Did you mean 'prepare'?")]
    [InlineData("prepare --returns a.csv --frequncy weekly", "Did you mean '--frequency'?")]
    [InlineData("prepare --returns a.csv --frequency weakly", "Did you mean 'weekly'?")]
    [InlineData("prepare --returns a.csv --from yesterday", "--from takes a date")]
    [InlineData("prepare --returns", "--returns")]
    [InlineData("prepare --returns no-such-file.csv", "no-such-file.csv")]
    [InlineData("prepare", "--returns FILE or --prices FILE")]
    public void A_mistake_gives_exit_2_and_one_line_that_names_it(string line, string expected)
    {
        var run = Tool.Run(line.Split(' '));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(expected, Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
        Assert.Empty(run.Output);
    }

    [Fact]
    public void Help_lists_the_declared_options() => Assert.Contains("--publication-delay <DAYS>", Tool.Run("prepare", "--help").Succeeded().Output);

    [Fact]
    public void Control_characters_never_reach_the_terminal()
    {
        var run = Tool.Run("prepare", "--returns", "a.csv", "--frequency", "\u001b[2J");

        Assert.DoesNotContain('\u001b', run.Error);
        Assert.Contains("\\u001B[2J", run.Error);
    }
}
