using CoVaR.Gpu.Workflows;

namespace CoVaR.Gpu.Host.Tests.Input;

/// <summary>A panel read with the options of <c>covar prepare</c>, and what was said on the way.</summary>
internal sealed record Loaded(Panel Panel, List<Notice> Notices)
{
    public IEnumerable<string> Names => Panel.Returns.Select(series => series.Name);

    public IEnumerable<Notice> Warnings => Notices.Where(notice => notice.Kind == NoticeKind.Warning);

    public static Loaded From(params string[] words)
    {
        var options = new Dictionary<string, string[]>();
        foreach (var (at, word) in words.Index().Where(word => IsOption(word.Item)))
        {
            options[word[2..]] = [.. words.Skip(at + 1).TakeWhile(value => !IsOption(value))];
        }

        var notices = new List<Notice>();
        return new Loaded(PreparedData.Read(options, notices.Add).Panel, notices);
    }

    /// <summary>The message of the error, which must have this code.</summary>
    public static string Refusal(string code, params string[] words)
    {
        var problem = Assert.Throws<InputException>(() => From(words));
        Assert.True(problem.Code == code, $"{problem.Code}: {problem.Message}");
        return problem.Message;
    }

    public IReadOnlyList<double> Returns(string name) => Panel.Returns.Single(series => series.Name == name).Values;

    public IReadOnlyList<double> Firm(string institution, string variable) =>
        Panel.Firm[institution].Single(series => series.Name == variable).Values;

    /// <summary>The message of the only notice with this code.</summary>
    public string Said(string code) => Assert.Single(Notices, notice => notice.Code == code).Message;

    public void HasReturns(string name, int count, string firstDate, double first, double last)
    {
        var known = Panel.Dates.Zip(Returns(name)).Where(pair => !double.IsNaN(pair.Second)).ToList();
        Assert.Equal(count, known.Count);
        Assert.Equal(firstDate, $"{known[0].First:O}");
        Assert.Equal(first, known[0].Second, 1e-6);
        Assert.Equal(last, known[^1].Second, 1e-6);
    }

    private static bool IsOption(string word) => word.StartsWith("--", StringComparison.Ordinal);
}
