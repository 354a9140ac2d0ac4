using System.Text.RegularExpressions;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>What providers call their columns. Headings are compared by their letters and digits only, and each list starts with its best.</summary>
internal static partial class Headings
{
    private const int LongestKnown = 40;

    public static string[] Date { get; } =
        Words(
            "date dates datadate observationdate tradedate pricedate caldt dlycaldt mthcaldt sasdate datetime timestamp timeperiod datum fecha data dátum дата 日付 日期 날짜 period time day week month quarter year yyyymmdd yyyymm"
        );

    /// <summary>The column of a long file that says whose row it is, even when it holds numbers.</summary>
    public static string[] Identifier { get; } =
        Words("institution ticker symbol tic ric name firm company isin permno permco gvkey cusip cik code id");

    /// <summary>The same when it holds text.</summary>
    public static string[] Name { get; } = [.. Identifier, .. Words("bank series seriesid variable security asset stock instrument")];

    /// <summary>Identifiers that a security keeps for life, and that no other one is ever given.</summary>
    public static string[] Permanent { get; } = Words("permno lpermno kypermno gvkey permid stkcd 证券代码 股票代码");

    /// <summary>Headings under which even one repeated value says whose rows these are.</summary>
    public static string[] Code { get; } =
        [.. Identifier, .. Permanent, .. Words("tscode secid sedol 代码 證券代碼 股票代號 コード 銘柄コード 종목코드")];

    /// <summary>The column of a long firm file that says which variable the row holds.</summary>
    public static string[] Variable { get; } = Words("variable item field indicator metric measure");

    public static string[] Return { get; } = Words("return returns ret logreturn dlyret mthret rendite");

    public static string[] Value { get; } = Words("value obsvalue");

    public static string[] AdjustedClose { get; } = Words("adjclose adjustedclose adjusted closeadj adjcloseprice adjustedclosingprice adjprice");

    public static string[] Close { get; } =
        Words("close closelast closeprice closingprice pxlast schlusskurs schluss clôture cierre chiusura fechamento zamkniecie 終値 收盘 收盘价");

    /// <summary>Words for the close that could also name a variable in its own right.</summary>
    public static string[] Price { get; } = Words("price prc last lastprice zuletzt kurs dernier último ultimo");

    public static string[] OpenHighLow { get; } =
        Words(
            "open high low openprice highprice lowprice pxopen pxhigh pxlow erster eröffnung eröffn hoch tief ouverture ouv plushaut plusbas apertura máximo mínimo otwarcie najwyzszy najnizszy 始値 高値 安値"
        );

    public static string[] Turnover { get; } =
        Words("volume vol pxvolume volumen stuecke stücke wolumen change dividends stocksplits capitalgains openint");

    /// <summary>The heading's place in a list, or -1.</summary>
    public static int Rank(ReadOnlySpan<char> heading, string[] words)
    {
        if (heading.Length > LongestKnown)
        {
            return -1;
        }

        Span<char> key = stackalloc char[LongestKnown];
        var length = 0;
        foreach (var character in heading)
        {
            if (char.IsLetterOrDigit(character))
            {
                key[length++] = char.ToLowerInvariant(character);
            }
        }

        for (var rank = 0; rank < words.Length; rank++)
        {
            if (key[..length].SequenceEqual(words[rank]))
            {
                return rank;
            }
        }

        return -1;
    }

    public static bool Is(ReadOnlySpan<char> heading, string[] words) => Rank(heading, words) >= 0;

    /// <summary>Whether the heading is that of some identifier, as bank_no and SecurityID are.</summary>
    public static bool SuggestsCode(string heading) => Is(heading, Code) || CodeEnding().IsMatch(heading);

    /// <summary>The column whose heading ranks best in a list, or null.</summary>
    public static int? Best(IEnumerable<int> columns, Func<int, string> heading, string[] words)
    {
        var (best, bestRank) = (-1, words.Length);
        foreach (var column in columns)
        {
            if (Rank(heading(column), words) is >= 0 and var rank && rank < bestRank)
            {
                (best, bestRank) = (column, rank);
            }
        }

        return best < 0 ? null : best;
    }

    [GeneratedRegex(@"(?i:(\b|_)(id|no|nr|num|number)|code|key|код|c[oó]digo)\.?$|[a-z]I[Dd]$|代[码碼號]|コード|코드")]
    private static partial Regex CodeEnding();

    private static string[] Words(string list) => list.Split(' ');
}
