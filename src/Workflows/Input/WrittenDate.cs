using System.Globalization;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>How much a cell alone says about its date.</summary>
internal enum DateShape
{
    /// <summary>The year leads, or the month is named.</summary>
    Certain,

    /// <summary>01/02/2024: the column must decide between day and month.</summary>
    YearLast,

    /// <summary>01/02/24: the year may also be first.</summary>
    ShortYear,

    /// <summary>20240102 or 202401, which could be a number.</summary>
    Compact,

    /// <summary>A spreadsheet's serial number, a Unix time or a year: a date only under a heading that says so.</summary>
    Counted,
}

/// <summary>
/// A date as written in one cell. A time and an offset are dropped, which keeps the local date; a month, quarter or year stands for its
/// last day.
/// </summary>
internal readonly record struct WrittenDate(int First, int Second, int Third, DateShape Shape)
{
    private const int LongestText = 64;
    private const int FirstYear = 1600;
    private const int LastYear = 2400;

    /// <summary>Whether the cell could equally be a number.</summary>
    public bool IsBareNumber => Shape is DateShape.Compact or DateShape.Counted;

    public bool NeedsOrder => Shape is DateShape.YearLast or DateShape.ShortYear;

    /// <summary>The date under an order, or null if there is no such day.</summary>
    public DateOnly? In(DateOrder order) =>
        (Shape, order) switch
        {
            (DateShape.YearLast, DateOrder.Ymd) => null,
            (DateShape.YearLast or DateShape.ShortYear, DateOrder.Dmy) => Day(FullYear(Third), Second, First),
            (DateShape.YearLast or DateShape.ShortYear, DateOrder.Mdy) => Day(FullYear(Third), First, Second),
            _ => Day(FullYear(First), Second, Third),
        };

    /// <summary>Null unless the text is a date under some order.</summary>
    public static WrittenDate? Parse(ReadOnlySpan<char> text)
    {
        if (text.Length is < 4 or > LongestText || text[0] is '-' or '+')
        {
            return null;
        }

        // The usual spelling skips the scanner: a long file has a date in every row.
        if (
            text is [_, _, _, _, '-', _, _, '-', _, _]
            && DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var iso)
            && iso.Year is >= FirstYear and <= LastYear
        )
        {
            return new(iso.Year, iso.Month, iso.Day, DateShape.Certain);
        }

        var point = text.IndexOfAnyExceptInRange('0', '9');
        var written =
            point < 0 ? FromNumber(text)
            : text[point] is '.' or ',' && !text[(point + 1)..].ContainsAnyExceptInRange('0', '9')
                ? (point is 5 or 8 ? FromNumber(text[..point]) : null)
            : FromParts(text);
        return written is { } date && (date.In(DateOrder.Dmy) ?? date.In(DateOrder.Mdy) ?? date.In(DateOrder.Ymd)) is not null ? date : null;
    }

    private static WrittenDate? FromNumber(ReadOnlySpan<char> digits)
    {
        if (digits.Length > 14)
        {
            return null;
        }

        var number = long.Parse(digits, CultureInfo.InvariantCulture);
        return digits.Length switch
        {
            4 when number is >= 1800 and <= 2200 => new((int)number, 12, 31, DateShape.Counted),
            5 when number is >= 10_000 and <= 80_000 => Counted(DateTime.FromOADate(number)),
            6 when number >= FirstYear * 100 => MonthEnd((int)number / 100, (int)number % 100, DateShape.Compact),
            8 when number >= FirstYear * 10_000 => new((int)number / 10_000, (int)number / 100 % 100, (int)number % 100, DateShape.Compact),
            9 or 10 => Counted(DateTime.UnixEpoch.AddSeconds(number)),
            12 or 13 => Counted(DateTime.UnixEpoch.AddMilliseconds(number)),
            14 => FromNumber(digits[..8]),
            _ => null,
        };
    }

    private static WrittenDate? FromParts(ReadOnlySpan<char> text)
    {
        Span<(int Value, int Digits)> numbers = stackalloc (int, int)[3];
        var (count, month, isQuarter, afterTime) = (0, 0, false, false);
        for (var at = 0; at < text.Length;)
        {
            var start = at;
            if (char.IsAsciiDigit(text[at]))
            {
                at = Skip(text, at, "0123456789");
                var beforeColon = at < text.Length && text[at] == ':';
                if (start == 0 && at == 8 && text[at] is 'T' or ' ')
                {
                    return FromNumber(text[..8]);
                }

                if ((beforeColon && at - start <= 2) || (afterTime && text[start - 1] is '+' or '-'))
                {
                    (at, afterTime) = (Skip(text, at, "0123456789:."), true);
                }
                else if (count == numbers.Length || at - start is 3 or > 4)
                {
                    return null;
                }
                else
                {
                    numbers[count++] = (int.Parse(text[start..at], CultureInfo.InvariantCulture), at - start);
                }
            }
            else if (char.IsLetter(text[at]))
            {
                while (at < text.Length && char.IsLetter(text[at]))
                {
                    at++;
                }

                var word = text[start..at];
                if (month == 0 && DateWords.Month(word) is > 0 and var named)
                {
                    month = named;
                }
                else if (word is "Q" or "q")
                {
                    isQuarter = true;
                }
                else if (!afterTime && !DateWords.IsFiller(word))
                {
                    return null;
                }
            }
            else if (
                !char.IsWhiteSpace(text[at])
                && !"-/.,':".Contains(text[at], StringComparison.Ordinal)
                && !(afterTime && text[at] is '+' or '(' or ')')
            )
            {
                return null;
            }
            else
            {
                at++;
            }
        }

        return isQuarter ? (month == 0 ? Quarter(numbers[..count]) : null)
            : month > 0 ? WithNamedMonth(numbers[..count], month)
            : InNumbers(numbers[..count]);
    }

    private static WrittenDate? Quarter(ReadOnlySpan<(int Value, int Digits)> numbers) =>
        numbers switch
        {
            [(var year, 4), (var quarter, 1)] => MonthEnd(year, 3 * quarter),
            [(var quarter, 1), (var year, 2 or 4)] => MonthEnd(year, 3 * quarter),
            _ => null,
        };

    private static WrittenDate? WithNamedMonth(ReadOnlySpan<(int Value, int Digits)> numbers, int month) =>
        numbers switch
        {
            [(var year, 2 or 4)] => MonthEnd(year, month),
            [(var year, 4), (var day, <= 2)] => new(year, month, day, DateShape.Certain),
            [(var day, <= 2), (var year, 2 or 4)] => new(year, month, day, DateShape.Certain),
            _ => null,
        };

    private static WrittenDate? InNumbers(ReadOnlySpan<(int Value, int Digits)> numbers) =>
        numbers switch
        {
            [(var year, 4), (var month, <= 2)] => MonthEnd(year, month),
            [(var month, <= 2), (var year, 4)] => MonthEnd(year, month),
            [(var year, 4), (var month, <= 2), (var day, <= 2)] => new(year, month, day, DateShape.Certain),
            [(var first, <= 2), (var second, <= 2), (var year, 4)] => new(first, second, year, DateShape.YearLast),
            [(var first, <= 2), (var second, <= 2), (var third, 2)] => new(first, second, third, DateShape.ShortYear),
            _ => null,
        };

    private static int Skip(ReadOnlySpan<char> text, int at, string characters) => text.Length - text[at..].TrimStart(characters).Length;

    private static WrittenDate Counted(DateTime time) => new(time.Year, time.Month, time.Day, DateShape.Counted);

    private static WrittenDate? MonthEnd(int year, int month, DateShape shape = DateShape.Certain) =>
        Day(FullYear(year), month, 1) is { } first ? new(first.Year, month, DateTime.DaysInMonth(first.Year, month), shape) : null;

    // A fixed pivot, so that a file reads the same in any year.
    private static int FullYear(int year) =>
        year < 50 ? 2000 + year
        : year < 100 ? 1900 + year
        : year;

    private static DateOnly? Day(int year, int month, int day) =>
        year is >= FirstYear and <= LastYear && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : null;
}
