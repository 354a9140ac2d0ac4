using System.Globalization;
using System.Text;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>Where a command speaks: results on standard output, everything else on standard error.</summary>
internal sealed record Screen(TextWriter Output, TextWriter Error)
{
    /// <summary>Prints one line of results.</summary>
    public void Print(string line = "") => Output.WriteLine(Printable(line));

    public void Note(string message) => Error.WriteLine($"note: {Printable(message)}");

    public void Warn(string message) => Error.WriteLine($"warning: {Printable(message)}");

    public void Fail(string message) => Error.WriteLine($"error: {Printable(message)}");

    /// <summary>Spells out control characters, line breaks and direction overrides, so that a name from a file cannot drive the terminal.</summary>
    public static string Printable(string text)
    {
        var printable = new StringBuilder(text.Length);
        foreach (var character in text)
        {
            _ = char.IsControl(character) || character is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069')
                ? printable.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:X4}")
                : printable.Append(character);
        }

        return printable.ToString();
    }
}
