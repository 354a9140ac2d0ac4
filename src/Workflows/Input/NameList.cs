namespace CoVaR.Gpu.Workflows.Input;

/// <summary>A set of names that compares by value, so that it can be part of a cache's key.</summary>
internal readonly record struct NameList
{
    // No name holds a line break, since reading puts each on one line.
    private readonly string? lines;

    public NameList(IEnumerable<string> names)
    {
        var joined = string.Join('\n', names.Distinct().Order(StringComparer.Ordinal));
        lines = joined.Length == 0 ? null : joined;
    }

    public HashSet<string> ToSet() => new(lines?.Split('\n') ?? [], Panel.NameComparer);
}
