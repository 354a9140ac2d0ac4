using System.Text;
using System.Text.Json;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>The lines of <c>--progress json</c>. They are pure ASCII, so they survive any console's encoding.</summary>
internal static class JsonEvents
{
    public static string Progress(RunProgress progress) =>
        Line(
            "progress",
            "fits",
            json =>
            {
                json.WriteNumber("done", progress.FitsDone);
                json.WriteNumber("total", progress.Fits);
            }
        );

    public static string Notice(Notice notice) =>
        Line(
            notice.Kind == NoticeKind.Note ? "note" : "warning",
            notice.Code,
            json => json.WriteString("message", notice.Message)
        );

    /// <summary>Says where the results are, which a study file may have chosen.</summary>
    public static string Finished(string folder) =>
        Line(
            "note",
            "finished",
            json =>
            {
                json.WriteString("message", $"The results are in {folder}.");
                json.WriteString("folder", folder);
            }
        );

    public static string Error(string code, string message, string? option) =>
        Line(
            "error",
            code,
            json =>
            {
                json.WriteString("message", message);
                json.WriteString("option", option);
            }
        );

    private static string Line(string kind, string code, Action<Utf8JsonWriter> writeRest)
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            json.WriteString("kind", kind);
            json.WriteString("code", code);
            writeRest(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }
}
