using System.Globalization;
using System.Text;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>Where a command speaks: results on standard output, everything else on standard error.</summary>
internal sealed record Screen(TextWriter Output, TextWriter Error)
{
    private const int Red = 31;
    private const int Yellow = 33;

    /// <summary>Whether a person is watching standard error, so that a line may be redrawn.</summary>
    public bool IsLive { get; init; }

    public bool HasColour { get; init; }

    /// <summary>
    /// Whether a program is reading standard error, which then gets <see cref="JsonEvents"/> and nothing else.
    /// </summary>
    public bool IsJson { get; init; }

    /// <summary>
    /// The process's own streams. Colour needs a terminal, and NO_COLOR unset or empty (no-color.org).
    /// </summary>
    public static Screen OfConsole()
    {
        var terminal = Environment.GetEnvironmentVariable("TERM");
        var isLive = !Console.IsErrorRedirected && terminal != "dumb";

        // Windows' older console sets neither variable, and would print the escape codes.
        var knowsColour = terminal is not null || Environment.GetEnvironmentVariable("WT_SESSION") is not null;
        return new Screen(Console.Out, Console.Error)
        {
            IsLive = isLive,
            HasColour = isLive && knowsColour && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")),
        };
    }

    /// <summary>Prints one line of results.</summary>
    public void Print(string line = "") => Output.WriteLine(Printable(line));

    public void Tell(Notice notice)
    {
        var label = notice.Kind == NoticeKind.Note ? "note:" : Coloured("warning:", Yellow);
        Error.WriteLine(IsJson ? JsonEvents.Notice(notice) : $"{label} {Printable(notice.Message)}");
    }

    public void Note(string code, string message) => Tell(new Notice(NoticeKind.Note, code, message));

    public void Fail(string code, string message, string? option = null) =>
        Error.WriteLine(
            IsJson ? JsonEvents.Error(code, message, option) : $"{Coloured("error:", Red)} {Printable(message)}"
        );

    /// <summary>
    /// Spells out control characters, line breaks and direction overrides, so that a name from a file cannot drive the
    /// terminal.
    /// </summary>
    public static string Printable(string text)
    {
        var printable = new StringBuilder(text.Length);
        foreach (var character in text)
        {
            _ =
                char.IsControl(character) || character is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069')
                    ? printable.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:X4}")
                    : printable.Append(character);
        }

        return printable.ToString();
    }

    private string Coloured(string label, int colour) => HasColour ? $"\e[{colour}m{label}\e[0m" : label;
}
