using System.Text;
using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Host.Tests.Input;

/// <summary>Reads small files written in a test, with '¶' for a line end.</summary>
internal static class Sample
{
    /// <summary>What most samples hold, in the form that <see cref="Describe"/> gives.</summary>
    public const string Clean = "A: 2021-01-29=1234.5 2021-02-01=-0.25; B: 2021-01-29=7 2021-02-01=8.125";

    public static DataFile Read(string text, InputRole role = InputRole.State, ReadingHints? hints = null) =>
        Read(Encoding.UTF8.GetBytes(text.Replace('¶', '\n')), role, hints);

    public static DataFile Read(byte[] bytes, InputRole role = InputRole.State, ReadingHints? hints = null) =>
        DataFile.Parse("ACME.csv", bytes, role, hints ?? new ReadingHints());

    public static string Refusal(string text, InputRole role = InputRole.State) => Assert.Throws<InputException>(() => Read(text, role)).Message;

    public static string Describe(this DataFile file) =>
        string.Join(
            "; ",
            file.Series.Select(series =>
                FormattableString.Invariant(
                    $"{(series.Institution is { } institution ? institution + "/" : "")}{series.Name}: {string.Join(' ', series.Dates.Zip(series.Values, (date, value) => FormattableString.Invariant($"{date:O}={value}")))}"
                )
            )
        );
}
