using CoVaR.Gpu.Workflows.Preparation;

namespace CoVaR.Gpu.Host.Tests.Preparation;

internal static class Notices
{
    /// <summary>There is one notice with this code, and it holds each of these texts.</summary>
    public static void Says(this PreparedPanel prepared, string code, params string[] texts)
    {
        var notice = Assert.Single(prepared.Notices, notice => notice.Code == code);
        Assert.All(texts, text => Assert.Contains(text, notice.Message));
    }

    public static void IsSilentOn(this PreparedPanel prepared, params string[] codes) =>
        Assert.Equal("", string.Join('\n', prepared.Notices.Where(notice => codes.Contains(notice.Code))));

    public static IReadOnlyList<double> ReturnsOf(this PreparedPanel prepared, string name) =>
        prepared.Panel.Find(name, "series").Values;

    /// <summary>The dates on which a series has no return.</summary>
    public static string[] Lacks(this PreparedPanel prepared, string name) =>
        [
            .. prepared
                .Panel.Dates.Where((_, t) => double.IsNaN(prepared.ReturnsOf(name)[t]))
                .Select(date => $"{date:O}"),
        ];
}
