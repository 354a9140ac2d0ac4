namespace CoVaR.Gpu.Workflows.Input;

/// <summary>
/// The words that occur inside dates, in English, German, French, Spanish, Italian, Portuguese and Dutch. The tool carries no culture data.
/// </summary>
internal static class DateWords
{
    private const int ShortestAbbreviation = 3;

    private static readonly string[][] Months = Array.ConvertAll<string, string[]>(
        [
            "january januar jänner janvier enero gennaio janeiro januari",
            "february februar février fevrier febrero febbraio fevereiro februari",
            "march märz maerz mrz mars marzo março maart mrt",
            "april avril abril aprile",
            "may mai mayo maggio maio mei",
            "june juni juin junio giugno junho",
            "july juli juillet julio luglio julho",
            "august août aout agosto augustus",
            "september septembre septiembre settembre setembro",
            "october oktober octobre octubre ottobre outubro",
            "november novembre noviembre novembro",
            "december dezember décembre decembre diciembre dicembre dezembro",
        ],
        names => names.Split(' ')
    );

    private static readonly string[] Weekdays =
        "monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag freitag samstag sonntag lundi mardi mercredi jeudi vendredi".Split(
            ' '
        );

    private static readonly string[] Particles = "t m st nd rd th er of de 年 月 日 년 월 일".Split(' ');

    /// <summary>The month that the word names or abbreviates, from 1; else 0.</summary>
    public static int Month(ReadOnlySpan<char> word)
    {
        for (var month = 0; month < Months.Length && word.Length >= ShortestAbbreviation; month++)
        {
            if (Begins(Months[month], word))
            {
                return month + 1;
            }
        }

        return 0;
    }

    /// <summary>Whether the word may stand in a date without changing it.</summary>
    public static bool IsFiller(ReadOnlySpan<char> word)
    {
        foreach (var particle in Particles)
        {
            if (word.Equals(particle, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return word.Length >= 2 && Begins(Weekdays, word);
    }

    private static bool Begins(string[] names, ReadOnlySpan<char> word)
    {
        foreach (var name in names)
        {
            if (name.AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
