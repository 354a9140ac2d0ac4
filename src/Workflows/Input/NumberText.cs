using System.Globalization;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Reads one number as people write it: with thousands marks, a currency, a per-cent sign, or brackets for a loss.</summary>
internal static class NumberText
{
    private const int LongestText = 400;
    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private static readonly string[] Currencies =
        "USD EUR GBP GBX JPY CHF CAD AUD NZD CNY RMB HKD SGD SEK NOK DKK PLN CZK HUF INR KRW BRL MXN ZAR RUB TRY US$ AU$ CA$ HK$ NZ$ R$ A$ C$ S$ Fr. kr. kr zł Kč 円 元".Split(
            ' '
        );

    public static bool IsNumber(ReadOnlySpan<char> text) => Parse(text, DecimalMark.Point) is not null || Parse(text, DecimalMark.Comma) is not null;

    /// <summary>Null unless the text is a finite number under this decimal mark. 1.5% is 1.5.</summary>
    public static double? Parse(ReadOnlySpan<char> text, DecimalMark mark)
    {
        if (mark == DecimalMark.Point && Finite(text) is { } plain)
        {
            return plain;
        }

        if (text.IsEmpty || text.Length > LongestText)
        {
            return null;
        }

        Span<char> ascii = stackalloc char[text.Length];
        for (var i = 0; i < text.Length; i++)
        {
            ascii[i] = text[i] switch
            {
                '\u2212' or '\u2013' => '-',
                '\u2019' => '\'',
                var other => char.IsWhiteSpace(other) ? ' ' : Names.Narrow(other),
            };
        }

        var digits = WithoutUnit(ascii is ['\'', ..] ? ascii[1..] : ascii);
        var negative = digits is ['(', .., ')'] or ['-', ..] or [.., '-'];
        digits = WithoutUnit(
            digits switch
            {
                ['(', .. var inner, ')'] => inner,
                ['-' or '+', .. var rest] => rest,
                [.. var rest, '-'] => rest,
                _ => digits,
            }
        );
        return Unsigned(digits, mark) is { } size ? (negative ? -size : size) : null;
    }

    private static double? Finite(ReadOnlySpan<char> text)
    {
        var isRead = PlainDecimal.TryParse(text, out var value) || double.TryParse(text, Plain, CultureInfo.InvariantCulture, out value);
        return isRead && double.IsFinite(value) ? value : null;
    }

    private static ReadOnlySpan<char> WithoutUnit(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (text.IsEmpty || (char.IsAsciiDigit(text[0]) && char.IsAsciiDigit(text[^1])))
        {
            return text;
        }

        foreach (var currency in Currencies)
        {
            if (text.StartsWith(currency, StringComparison.Ordinal) || text.EndsWith(currency, StringComparison.Ordinal))
            {
                return (text.StartsWith(currency, StringComparison.Ordinal) ? text[currency.Length..] : text[..^currency.Length]).Trim();
            }
        }

        return (
            IsUnit(text[0]) ? text[1..]
            : IsUnit(text[^1]) ? text[..^1]
            : text
        ).Trim();
    }

    private static bool IsUnit(char sign) => sign == '%' || char.GetUnicodeCategory(sign) == UnicodeCategory.CurrencySymbol;

    private static double? Unsigned(ReadOnlySpan<char> text, DecimalMark mark)
    {
        var (decimalMark, thousandsMark) = mark == DecimalMark.Point ? ('.', ',') : (',', '.');
        var wholeLength = text.IndexOfAny(decimalMark, 'e', 'E') is >= 0 and var end ? end : text.Length;
        var whole = text[..wholeLength];
        var rest = text[wholeLength..];
        var firstMark = whole.IndexOfAnyExceptInRange('0', '9');
        if (
            rest.Contains(thousandsMark)
            || (
                firstMark >= 0
                && !(
                    (whole[firstMark] is ' ' or '\'' || whole[firstMark] == thousandsMark)
                    && IsGrouped(whole, whole[firstMark])
                    && !rest.ContainsAny('e', 'E')
                )
            )
        )
        {
            return null;
        }

        Span<char> plain = stackalloc char[text.Length];
        var length = 0;
        for (var i = 0; i < text.Length; i++)
        {
            if (i >= wholeLength || char.IsAsciiDigit(text[i]))
            {
                plain[length++] = text[i] == decimalMark ? '.' : text[i];
            }
        }

        return Finite(plain[..length]);
    }

    /// <summary>Groups of three after a first of one to three that does not start with 0. Indian groups of two may stand between.</summary>
    private static bool IsGrouped(ReadOnlySpan<char> whole, char mark)
    {
        foreach (var range in whole.Split(mark))
        {
            var group = whole[range];
            var fits =
                range.Start.Value == 0
                    ? group is [not '0', ..] && group.Length <= 3
                    : group.Length == 3 || (group.Length == 2 && mark == ',' && range.End.Value < whole.Length);
            if (!fits || group.ContainsAnyExceptInRange('0', '9'))
            {
                return false;
            }
        }

        return true;
    }
}
