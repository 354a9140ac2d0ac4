using System.Text;
using static System.FormattableString;

namespace CoVaR.Gpu.Host.Tests;

/// <summary>Sizes, liabilities and groups for a <see cref="Workspace"/>'s firms.</summary>
internal static class SizedMarket
{
    /// <summary>Firm j is worth 100·(j + 1) + t at date t.</summary>
    public static double Size(int firm, int row) => (100 * (firm + 1)) + row;

    /// <summary>They fall with j, so that SRISK ranks the firms by their numbers.</summary>
    public static double Liabilities(int firm) => 100_000.0 / (firm + 1);

    /// <summary>
    /// Writes CAP, DEBT and an unrelated NOISE at every date for the first firms, and names the first two.
    /// </summary>
    public static string[] Sizes(this Workspace work, int firms = 4)
    {
        var random = new Random(5);
        var text = new StringBuilder("date,institution,CAP,DEBT,NOISE\n");
        for (var firm = 0; firm < firms; firm++)
        {
            foreach (var (row, date) in work.Panel.Dates.Index())
            {
                text.AppendLine(
                    Invariant($"{date:O},F{firm},{Size(firm, row)},{Liabilities(firm)},{random.NextDouble()}")
                );
            }
        }

        return ["--firm", work.Write("balance.csv", text.ToString()), "--size", "CAP", "--liabilities", "DEBT"];
    }

    public static string[] Groups(
        this Workspace work, string text = "institution,group\nF0,Banks\nF1,Banks\nF2,Funds\nF3,Funds\n"
    ) =>
        ["--groups", work.Write("groups.csv", text)];
}
