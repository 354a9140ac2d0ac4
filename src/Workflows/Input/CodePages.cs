namespace CoVaR.Gpu.Workflows.Input;

/// <summary>
/// Recognises a code page where the bytes settle it. A table has only a few words, too few for letter frequencies, so
/// two stricter tests are used: one page alone turns them into known headings, or into the everyday characters of its
/// language.
/// </summary>
internal static class CodePages
{
    public const string Western = "windows-1252";

    private const int BytesSampled = 1 << 16;
    private const int FewestCharacters = 4;

    // Everyday Korean lies within everyday Chinese. About 6 in 10 Chinese characters fall there, so ten seldom all do.
    private const int FewestToTellKorean = 10;

    private const string Chinese = "gb18030";
    private const string Korean = "cp949";
    private const string Japanese = "shift_jis";
    private const string Traditional = "big5";

    private static readonly string[] Pages =
    [
        Western,
        Chinese,
        Korean,
        Japanese,
        Traditional,
        "windows-1251",
        "windows-1250",
        "windows-1253",
        "windows-1254",
    ];

    /// <summary>The page's name, or null if it is not settled or is <see cref="Western"/>.</summary>
    public static string? Recognise(ReadOnlySpan<byte> bytes)
    {
        var sample = bytes[..Math.Min(bytes.Length, BytesSampled)].ToArray();
        var known = Array.ConvertAll(Pages, page => KnownHeadings(TextEncoding.Named(page).GetString(sample)));
        var most = known.Max();
        if (most > 0 && known[0] == most)
        {
            return null;
        }

        return most > 0 && known.AsSpan().Count(most) == 1 ? Pages[Array.IndexOf(known, most)] : ByCharacters(sample);
    }

    private static int KnownHeadings(string text) =>
        text.Split([',', ';', '\t', '|', '"', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Where(cell => cell.AsSpan().ContainsAnyExceptInRange(' ', '~'))
            .Distinct()
            .Count(cell => IsKnown(cell.Trim()));

    // The word must itself lie outside ASCII, or every page would find it.
    private static bool IsKnown(string cell)
    {
        if (!cell.Any(letter => letter > '~' && char.IsLetter(letter)))
        {
            return false;
        }

        string[][] lists = [Headings.Date, Headings.Code, Headings.Close, Headings.Price, Headings.OpenHighLow];
        return Array.Exists(lists, words => Headings.Is(cell, words)) || QuoteWords.HasNonAsciiStem(cell);
    }

    private static string? ByCharacters(byte[] sample)
    {
        // Each standard puts its signs and its everyday characters in blocks of their own.
        var chinese = Everyday(sample, (lead, trail) =>
            lead is (>= 0xA1 and <= 0xA3) or (>= 0xB0 and <= 0xD7) && trail >= 0xA1
        );
        var korean = Everyday(sample, (lead, trail) =>
            lead is (>= 0xA1 and <= 0xA3) or (>= 0xB0 and <= 0xC8) && trail >= 0xA1
        );
        var japanese = Everyday(sample, (lead, trail) =>
            lead is (>= 0x81 and <= 0x83) or (>= 0x88 and <= 0x98) && trail >= 0x40
        );
        var traditional = Everyday(sample, (lead, trail) =>
            lead is >= 0xA1 and <= 0xC6 && trail is (>= 0x40 and <= 0x7E) or >= 0xA1
        );
        if (korean > 0)
        {
            return korean >= FewestToTellKorean ? Korean : null;
        }

        // Russian in capitals has the bytes of everyday Chinese, but none below 0xC0.
        var couldBeCapitals = !sample.AsSpan().ContainsAnyInRange((byte)0x80, (byte)0xBF);
        return (chinese, japanese, traditional) switch
        {
            ( >= FewestCharacters, 0, 0) when !couldBeCapitals => Chinese,
            (0, >= FewestCharacters, 0) => Japanese,
            (0, 0, >= FewestCharacters) => Traditional,
            _ => null,
        };
    }

    /// <summary>
    /// The number of distinct two-byte characters, if nineteen in twenty are everyday ones and they stand together in
    /// words, as the accents of a European language do not. Otherwise 0.
    /// </summary>
    private static int Everyday(byte[] sample, Func<byte, byte, bool> isEveryday)
    {
        var distinct = new HashSet<int>();
        var all = 0;
        var everyday = 0;
        var joined = 0;
        var lastEnd = -1;
        for (var at = 0; at + 1 < sample.Length; at++)
        {
            if (sample[at] < 0x80)
            {
                continue;
            }

            all++;
            everyday += isEveryday(sample[at], sample[at + 1]) ? 1 : 0;
            joined += at == lastEnd ? 1 : 0;
            distinct.Add((sample[at] << 8) | sample[at + 1]);
            at++;
            lastEnd = at + 1;
        }

        return 20 * everyday >= 19 * all && 2 * joined >= all ? distinct.Count : 0;
    }
}
