namespace CoVaR.Gpu;

/// <summary>A named column of a <see cref="Panel"/>: one value a date, with <see cref="double.NaN"/> for a missing one.</summary>
public sealed class Series
{
    /// <summary>Copies <paramref name="values"/> into a new series.</summary>
    /// <exception cref="InputException">The name is blank or a value is infinite.</exception>
    public Series(string name, IEnumerable<double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        InputException.Unless(!string.IsNullOrWhiteSpace(name), "unnamed-series", "A series needs a name.");
        Name = name;
        Data = [.. values];
        var infinite = Array.FindIndex(Data, double.IsInfinity);
        InputException.Unless(infinite < 0, "infinite-value", $"Value {infinite + 1} of series '{name}' is infinite. Use NaN for a missing value.");
    }

    /// <summary>The name that results carry.</summary>
    public string Name { get; }

    /// <summary>The values, in the order of the panel's dates.</summary>
    public IReadOnlyList<double> Values => Data.AsReadOnly();

    internal double[] Data { get; }

    /// <summary>For a system that was built from the institutions: its returns at the dates of <see cref="Panel.Days"/>.</summary>
    internal double[]? BuiltDays { get; init; }
}
