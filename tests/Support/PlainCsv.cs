using System.Globalization;

namespace CoVaR.Gpu.TestSupport;

/// <summary>One row of a clean CSV file that has no quoted cells. Tests read with this so as not to depend on the readers under test.</summary>
public sealed class PlainCsv(string[] header, string[] cells)
{
    public IReadOnlyList<string> Header => header;

    public DateOnly Date => DateOnly.Parse(this["date"], CultureInfo.InvariantCulture);

    public string this[string column] => cells[Array.IndexOf(header, column)];

    public static PlainCsv[] Read(string path) => Parse(File.ReadAllText(path));

    public static PlainCsv[] Parse(string text)
    {
        var lines = text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        var header = lines[0].Split(',');
        return [.. lines.Skip(1).Select(line => new PlainCsv(header, line.Split(',')))];
    }

    public double Number(string column) => this[column].Length == 0 ? double.NaN : double.Parse(this[column], CultureInfo.InvariantCulture);
}
