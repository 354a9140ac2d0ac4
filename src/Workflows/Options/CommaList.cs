namespace CoVaR.Gpu.Workflows.Options;

/// <summary>Lists of names in which a name may itself have a comma, as "Apple, Inc." does.</summary>
internal static class CommaList
{
    private const int MostPiecesGuessed = 6;

    /// <summary>Splits at each comma that is not inside a known name.</summary>
    public static List<string> Split(IEnumerable<string> lists, IEnumerable<string> known)
    {
        var withCommas = known
            .Where(name => name.Contains(',', StringComparison.Ordinal))
            .ToHashSet(Panel.NameComparer);
        var mostPieces = withCommas.Select(name => name.Split(',').Length).DefaultIfEmpty(1).Max();
        var names = new List<string>();
        foreach (var pieces in lists.Select(text => text.Split(',')))
        {
            var next = 0;
            string Joined(int count) => string.Join(',', pieces, next, count).Trim();
            while (next < pieces.Length)
            {
                var taken = Math.Min(mostPieces, pieces.Length - next);
                while (taken > 1 && !withCommas.Contains(Joined(taken)))
                {
                    taken--;
                }

                names.Add(Joined(taken));
                next += taken;
            }
        }

        names.RemoveAll(name => name.Length == 0);
        return names;
    }

    /// <summary>Each run of a few pieces: what the lists may name, before any names are known.</summary>
    public static IEnumerable<string> Candidates(IEnumerable<string> lists) =>
        from pieces in lists.Select(list => list.Split(','))
        from first in Enumerable.Range(0, pieces.Length)
        from count in Enumerable.Range(1, Math.Min(MostPiecesGuessed, pieces.Length - first))
        select string.Join(',', pieces, first, count).Trim();
}
