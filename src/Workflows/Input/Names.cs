using System.Text;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Makes names that look the same be the same, and finds those that nearly are.</summary>
internal static class Names
{
    // A combining accent, the letters that take it, and those letters with it. The runtime cannot normalise without culture data.
    private static readonly string[][] Accents =
    [
        ["\u0300", "AEIOUaeiou", "ÀÈÌÒÙàèìòù"],
        ["\u0301", "AEIOUYCNSZaeiouycnsz", "ÁÉÍÓÚÝĆŃŚŹáéíóúýćńśź"],
        ["\u0302", "AEIOUaeiou", "ÂÊÎÔÛâêîôû"],
        ["\u0303", "ANOano", "ÃÑÕãñõ"],
        ["\u0306", "GgИи", "ĞğЙй"],
        ["\u0308", "AEIOUaeiouyЕе", "ÄËÏÖÜäëïöüÿЁё"],
        ["\u030A", "AUau", "ÅŮåů"],
        ["\u030C", "CENRSZcenrsz", "ČĚŇŘŠŽčěňřšž"],
        ["\u0327", "CScs", "ÇŞçş"],
    ];

    /// <summary>On one line, with plain spaces, and with accents joined to their letters, which macOS stores apart.</summary>
    public static string Tidy(ReadOnlySpan<char> name)
    {
        if (!name.ContainsAnyExceptInRange(' ', '~'))
        {
            return name.ToString();
        }

        var tidy = new StringBuilder(name.Length);
        foreach (var character in name.ToString().ReplaceLineEndings(" "))
        {
            if (
                tidy.Length > 0
                && Array.Find(Accents, accent => accent[0][0] == character) is [_, var plain, var accented]
                && plain.IndexOf(tidy[^1], StringComparison.Ordinal) is >= 0 and var letter
            )
            {
                tidy[^1] = accented[letter];
            }
            else
            {
                tidy.Append(character == '\u00A0' ? ' ' : character);
            }
        }

        return tidy.ToString();
    }

    /// <summary>Groups of names that differ only in punctuation, spaces or the width of their letters, as a slip in one row makes them.</summary>
    public static IEnumerable<string> Lookalikes(IEnumerable<string> names) =>
        names
            .Distinct()
            .GroupBy(Letters, Panel.NameComparer)
            .Where(alike => alike.Count() > 1)
            .Select(alike => string.Join(" and ", alike.Select(name => Remarks.Quote(name))));

    /// <summary>The ASCII character that a full-width one stands for.</summary>
    public static char Narrow(char character) => character is >= '\uFF01' and <= '\uFF5E' ? (char)(character - '\uFF01' + '!') : character;

    private static string Letters(string name)
    {
        var letters = new StringBuilder(name.Length);
        foreach (var character in name)
        {
            letters.Append(Narrow(character), char.IsLetterOrDigit(character) ? 1 : 0);
        }

        return letters.ToString();
    }
}
