using System.Text.RegularExpressions;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>
/// Finds the names inside headings such as "Close (adjusted) ALDR4", and inside the names that providers give to
/// downloads. Wording that says what the numbers are is dropped. BANK in "ALDER BANK" and "BIRCH BANK" is not.
/// </summary>
internal static partial class SharedWording
{
    // "US Equity" belongs to a Bloomberg ticker.
    private const int FewestTrailingWords = 3;

    // A point is part of a ticker, as in ALDR.L.
    private static readonly char[] Breaks = [.. " _-–:|,/()[]：（）"];
    private static readonly string[] StrongBreaks = [" - ", " – ", ":", "|", "(", "[", "：", "（"];

    private static readonly string[] ValueWords =
    [
        .. Headings.Close,
        .. Headings.AdjustedClose,
        .. Headings.Price,
        .. Headings.Return,
        .. "prices closing adj tot total px log quotes historical historicaldata".Split(' '),
    ];

    /// <summary>Ways to shorten all of the names alike, the most careful first. Each keeps them apart.</summary>
    public static IEnumerable<Shortening> Of(IReadOnlyList<string> names)
    {
        if (names.Count < 2)
        {
            yield break;
        }

        var prefix = Prefix(names);
        var suffix = Suffix(names, prefix.Length);
        var carefulPrefix = CarefulPrefix(prefix);
        var carefulSuffix = CarefulSuffix(suffix);
        if (Cut(names, carefulPrefix, carefulSuffix) is { } careful)
        {
            yield return new Shortening(careful, IsWording(carefulPrefix, carefulSuffix, careful));
        }

        if (Cut(names, prefix, suffix) is { } full)
        {
            yield return new Shortening(full, IsPlainlyWording: false);
        }
    }

    /// <summary>The name in that of a file from Investing.com, in any of its languages, or from India's NSE.</summary>
    public static string InDownload(string fileName)
    {
        if (NseDownload().Match(fileName) is { Success: true } quote)
        {
            return quote.Groups[1].Value;
        }

        var name = HistoricalData().Replace(fileName, "", 1).Trim(Breaks.Except("()[]（）").ToArray());
        return name.Length > 0 && HistoricalData().IsMatch(fileName) ? name : fileName;
    }

    private static string Prefix(IReadOnlyList<string> names)
    {
        var length = names.Min(name => name.AsSpan().CommonPrefixLength(names[0]));
        return names[0][..(names[0].AsSpan(0, length).LastIndexOfAny(Breaks) + 1)];
    }

    private static string Suffix(IReadOnlyList<string> names, int prefixLength)
    {
        var first = names[0];
        var length = 0;
        while (names.All(name => prefixLength + length < name.Length && name[^(length + 1)] == first[^(length + 1)]))
        {
            length++;
        }

        var shared = first[^length..];
        return shared.IndexOfAny(Breaks) is >= 0 and var start ? shared[start..] : "";
    }

    /// <summary>Up to its last strong break, since the names may start alike: "Price: Bank of …".</summary>
    private static string CarefulPrefix(string prefix)
    {
        var end = StrongBreaks.Max(mark =>
            prefix.LastIndexOf(mark, StringComparison.Ordinal) is >= 0 and var at ? at + mark.Length : 0
        );
        var isOpen = end > 0 && prefix[end - 1] is '(' or '[' or '（' && prefix.AsSpan(end).ContainsAny(")]）");
        return end > 0 && !isOpen ? prefix[..end] : prefix;
    }

    /// <summary>
    /// From its first strong break or word for a value, since the names may end alike: "… BANK - PRICE INDEX".
    /// </summary>
    private static string CarefulSuffix(string suffix)
    {
        var starts = StrongBreaks
            .Select(mark => suffix.IndexOf(mark, StringComparison.Ordinal))
            .Where(at => at >= 0)
            .ToList();
        starts.AddRange(Word().Matches(suffix).Where(word => IsValueWord(word.Value)).Select(word => word.Index - 1));
        return suffix[starts.DefaultIfEmpty(0).Min()..];
    }

    private static string[]? Cut(IReadOnlyList<string> names, string prefix, string suffix)
    {
        string[] cut = [.. names.Select(name => name[prefix.Length..^suffix.Length].Trim(' ', '_'))];
        var isUsable =
            prefix.Length + suffix.Length > 0
            && !cut.Contains("")
            && cut.Distinct(Panel.NameComparer).Count() == cut.Length;
        return isUsable ? cut : null;
    }

    private static bool IsWording(string prefix, string suffix, string[] rest)
    {
        // "Price 1" and "Price 2" are better names than 1 and 2.
        if (Array.TrueForAll(rest, name => name.Length == 1 || (name.Length == 2 && name.All(char.IsAsciiDigit))))
        {
            return false;
        }

        var before = Word().Matches(prefix).Select(word => word.Value).ToList();
        var after = Word().Matches(suffix).Select(word => word.Value).ToList();
        var areTickers = Array.TrueForAll(rest, name => !name.Any(letter => letter == ' ' || char.IsLower(letter)));
        var isPhrase =
            (before.Count > 1 || after.Count >= FewestTrailingWords)
            && (prefix + suffix).Any(letter => char.IsLetter(letter) && !char.IsUpper(letter));
        return before.Concat(after).Any(IsValueWord) || (areTickers && isPhrase);
    }

    private static bool IsValueWord(string word) => Headings.Is(word, ValueWords) || QuoteWords.IsClose(word);

    [GeneratedRegex(@"[^ _\-–:|,/()\[\]：（）]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"^Quote-Equity-(.+)-[A-Z0-9]{2}-\d\d-\d\d-\d{4}-to-\d\d-\d\d-\d{4}")]
    private static partial Regex NseDownload();

    // The words for "historical" and "data" in either order, and the number that a browser adds to a second download.
    [GeneratedRegex(
        @"(?:\b(?:hist[oó]ri\w+|geçmiş|прошлые|исторические|ιστορικά) "
            + @"(?:dat\w*|dados|gegevens|tiedot|veriler\w*|данные|δεδομένα)"
            + @"|\b(?:dat\w+|dados|données|dane|dữ liệu) (?:hist[oó]r\w+|storici|sejarah|lịch sử)"
            + @"(?: (?:del?|di|d[ao]|dla|pour)\b)?"
            + @"|\b(?:stock|share) price history|[历歷]史(?:数据|數據|行情)|過去の?(?:データ|レート)|과거 ?데이터|ข้อมูลย้อนหลัง"
            + "|(?:ال)?بيانات (?:ال)?تاريخية|נתונים היסטוריים|ऐतिहासिक डेटा"
            + @")(?: ?\(\d+\)$)?",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex HistoricalData();

    /// <summary>The names with some shared wording cut off.</summary>
    /// <param name="Names">In the order of the full ones.</param>
    /// <param name="IsPlainlyWording">Whether what was cut is surely no part of the names.</param>
    internal sealed record Shortening(string[] Names, bool IsPlainlyWording);
}
