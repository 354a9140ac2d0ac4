using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using CoVaR.Gpu.Kernels.Summaries;

namespace CoVaR.Gpu.Formulas;

/// <summary>Builds the table of a <see cref="Selection"/> for a number of draws, by Batcher's odd-even merges with the ends cut off.</summary>
internal sealed class SelectionNetwork
{
    /// <summary>Of any share of the draws, the number in a tail is within this many sds of its mean all but a few times in a million.</summary>
    private const double Margin = 4.2;

    /// <summary>The candidates of this many groups fit the nearest cache, so their merges can be interleaved at no cost.</summary>
    private const int GroupsInCache = 36;

    /// <summary>A network grows faster than its draws, and so does its chance of dropping a value that matters.</summary>
    private const int MostDraws = 4096;

    private const int MostRemembered = 200;

    private static readonly ConcurrentDictionary<int, SelectionNetwork> Known = [];

    private readonly List<(int Low, int High)> comparisons = [];
    private readonly List<int> dropped = [];
    private readonly int draws;
    private readonly int tail;

    private SelectionNetwork(int draws)
    {
        this.draws = draws;
        tail = draws - Math.Min(draws - 1, (int)Math.Round(0.95 * draws));

        // A group also hands over the first value that it drops, so that the check can see it.
        var kept = Math.Min(Selection.Group, Kept(Selection.Group) + 1);
        var groups = draws / Selection.Group;
        var candidates = (groups * kept) + (draws % Selection.Group);
        Run Leaf(int index)
        {
            var isGroup = index < groups;
            var first = isGroup ? index * kept : (groups * kept) + index - groups;
            return Cut([.. Enumerable.Range(first, isGroup ? kept : 1).Select(candidate => 2 * candidate)], isGroup ? Selection.Group : 1);
        }

        Run Tree(int from, int to, bool isLayeredAbove)
        {
            if (to - from == 1)
            {
                return Leaf(from);
            }

            var start = comparisons.Count;
            var fitsCache = to - from <= GroupsInCache;
            var first = Tree(from, (from + to) / 2, fitsCache);
            var second = Tree((from + to) / 2, to, fitsCache);
            var own = comparisons.Count;
            var merged = Cut(Merge(first.Slots, second.Slots), first.Draws + second.Draws);
            if (!isLayeredAbove)
            {
                Layer(fitsCache ? start : own, 2 * candidates);
            }

            return merged;
        }

        var ranks = Tree(0, groups + (draws % Selection.Group), isLayeredAbove: false).Slots;
        var needed = Needed([.. ranks, .. dropped]);
        needed.AddRange(new int[-needed.Count & ((2 * Selection.ComparisonsTogether) - 1)]);
        Table = [draws, kept, needed.Count / 2, tail, dropped.Count, .. needed, .. ranks, .. dropped];
        Slots = Selection.Candidates + (2 * candidates);
    }

    public int[] Table { get; }

    /// <summary>The slots that one summary takes.</summary>
    public int Slots { get; }

    /// <summary>The network for these draws, or null if they are too many for one to pay.</summary>
    public static SelectionNetwork? For(int draws)
    {
        if (Known.Count > MostRemembered)
        {
            Known.Clear();
        }

        return draws > MostDraws ? null : Known.GetOrAdd(draws, key => new SelectionNetwork(key));
    }

    private static int[] Every(int[] slots, int parity)
    {
        var chosen = new int[(slots.Length + 1 - parity) / 2];
        for (var place = 0; place < chosen.Length; place++)
        {
            chosen[place] = slots[(2 * place) + parity];
        }

        return chosen;
    }

    /// <summary>How many of the lowest of some draws to keep.</summary>
    private int Kept(int among)
    {
        var expected = (double)tail * among / draws;
        var sd = Math.Sqrt(expected * (1 - ((double)tail / draws)) * Math.Max(0, 1 - ((double)among / draws)));
        return Math.Min(Math.Min(tail, among), (int)Math.Ceiling(expected + (Margin * sd) + 1.4));
    }

    private Run Cut(int[] slots, int among)
    {
        var kept = Math.Min(slots.Length, Kept(among));
        if (kept < slots.Length && kept < tail)
        {
            dropped.Add(slots[kept]);
        }

        return new Run(slots[..kept], among);
    }

    /// <summary>Adds the comparisons that merge two sorted runs, and returns the slots in their order afterwards.</summary>
    private int[] Merge(int[] first, int[] second)
    {
        if (first.Length == 0 || second.Length == 0)
        {
            return [.. first, .. second];
        }

        if (first.Length + second.Length == 2)
        {
            comparisons.Add((first[0], second[0]));
            return [first[0], second[0]];
        }

        var evens = Merge(Every(first, 0), Every(second, 0));
        var odds = Merge(Every(first, 1), Every(second, 1));
        var pairs = Math.Min(odds.Length, evens.Length - 1);
        var merged = new int[evens.Length + odds.Length];
        merged[0] = evens[0];
        for (var pair = 0; pair < pairs; pair++)
        {
            comparisons.Add((odds[pair], evens[pair + 1]));
            merged[(2 * pair) + 1] = odds[pair];
            merged[(2 * pair) + 2] = evens[pair + 1];
        }

        var rest = odds.Length > pairs ? odds.AsSpan(pairs) : evens.AsSpan(pairs + 1);
        rest.CopyTo(merged.AsSpan((2 * pairs) + 1));
        return merged;
    }

    /// <summary>
    /// Puts the comparisons from <paramref name="start"/> in layers that share no slot. One that reads what its neighbour has just
    /// written would wait ten times as long as it takes.
    /// </summary>
    private void Layer(int start, int slots)
    {
        var pairs = CollectionsMarshal.AsSpan(comparisons)[start..];
        var depths = new int[slots];
        var layers = new long[pairs.Length];
        for (var place = 0; place < pairs.Length; place++)
        {
            var (low, high) = pairs[place];
            depths[low] = depths[high] = 1 + Math.Max(depths[low], depths[high]);
            layers[place] = ((long)depths[low] << 32) + place;
        }

        layers.AsSpan().Sort(pairs);
    }

    /// <summary>The comparisons on which these slots' final values rest, as pairs of slots.</summary>
    private List<int> Needed(HashSet<int> slots)
    {
        var needed = new List<int>();
        foreach (var (low, high) in Enumerable.Reverse(comparisons))
        {
            if (slots.Contains(low) || slots.Contains(high))
            {
                slots.Add(low);
                slots.Add(high);
                needed.AddRange(high, low);
            }
        }

        needed.Reverse();
        return needed;
    }

    /// <summary>The slots that hold the lowest of some draws, in order.</summary>
    private readonly record struct Run(int[] Slots, int Draws);
}
