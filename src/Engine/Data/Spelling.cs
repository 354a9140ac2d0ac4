namespace CoVaR.Gpu.Data;

/// <summary>Suggests what a mistyped name was meant to be.</summary>
internal static class Spelling
{
    private const int NamesListed = 12;
    private const int LongestCompared = 200;

    /// <summary>A sentence to append to an error, led by a space: the nearest name if one is close, else the choices.</summary>
    public static string Hint(string typed, IEnumerable<string> known)
    {
        var names = known.ToList();
        if (names.Count == 0)
        {
            return "";
        }

        var (nearest, distance) = names.Select(name => (name, Distance: Distance(typed, name))).MinBy(pair => pair.Distance);

        // Any one letter is one edit from any other, and from nothing.
        return distance <= Math.Max(1, typed.Length / 3) && distance < Math.Max(typed.Length, nearest.Length)
            ? $" Did you mean '{nearest}'?"
            : $" Choose from: {string.Join(", ", names.Take(NamesListed))}{(names.Count > NamesListed ? $" and {names.Count - NamesListed} more" : "")}.";
    }

    /// <summary>Edits between two names, ignoring case; swapping two neighbours counts as one.</summary>
    private static int Distance(string first, string second)
    {
        if (Math.Max(first.Length, second.Length) > LongestCompared)
        {
            return int.MaxValue;
        }

        var (a, b) = (first.ToUpperInvariant(), second.ToUpperInvariant());
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
