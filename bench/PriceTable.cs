using System.Globalization;

namespace CoVaR.Gpu.Bench;

/// <summary>A clean file of daily prices, with a column for each series.</summary>
internal sealed class PriceTable
{
    private readonly string[] header;
    private readonly string[][] rows;

    public PriceTable(string path)
    {
        Path = path;
        var lines = Array.ConvertAll(File.ReadAllLines(path), line => line.Split(','));
        header = lines[0];
        rows = lines[1..];
        Dates = Array.ConvertAll(rows, row => DateOnly.ParseExact(row[0], "O"));
    }

    public string Path { get; }

    public DateOnly[] Dates { get; }

    public IEnumerable<string> Names => header.Skip(1);

    /// <summary>The last price on or before the date; NaN before the first.</summary>
    public double At(string name, DateOnly date)
    {
        var column = Array.IndexOf(header, name);
        var found = Array.BinarySearch(Dates, date);
        var from = found >= 0 ? found : Math.Max(0, ~found - 1);
        var last = Array.FindLastIndex(rows, from, row => row[column].Length > 0);
        return last < 0 ? double.NaN : double.Parse(rows[last][column], CultureInfo.InvariantCulture);
    }
}
