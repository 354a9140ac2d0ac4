using System.Text.Json;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>Writes report.html from a finished folder, and from nothing else.</summary>
internal static class ReportPage
{
    /// <summary>As an attachment a file grows by over a third, and many mail servers stop at 25 MB.</summary>
    public const long MostBytes = 18_000_000;

    // For the sentences on omissions, and the punctuation around the slices.
    private const int Margin = 10_000;

    /// <summary>Writes the page, and returns what it leaves out.</summary>
    /// <param name="folder">A finished folder that is not a shard.</param>
    /// <param name="focus">What to show.</param>
    /// <param name="mostBytes">The limit on the page's size.</param>
    /// <param name="cancellation">Stops the work, leaving any earlier page.</param>
    /// <exception cref="InputException">The folder is damaged.</exception>
    public static IReadOnlyList<Omission> Write(
        ResultFolder folder,
        PageFocus focus,
        long mostBytes,
        CancellationToken cancellation
    )
    {
        var frame = PageFrame.Load();
        var panels = PanelOutline.AllOf(folder);
        var description = RunDescription.Of(folder, panels, focus);
        var run = PackedJson.Of(json => description.WriteTo(json));
        var room = mostBytes - frame.Size - PackedJson.SizeInPage(run) - Margin;
        var shelves = PageContents.Read(folder, panels, focus, room, cancellation);
        Omission[] omissions = [.. shelves.Select(Omission.Of).OfType<Omission>()];
        WholeFile.Write(folder.PathOf(ResultFolder.Report), stream =>
        {
            stream.Write(frame.Before);
            WriteData(stream, run, shelves, omissions);
            stream.Write(frame.After);
        });
        return omissions;
    }

    // The writer's default encoder escapes '<', so no name can end the element that holds the data.
    private static void WriteData(Stream stream, byte[] run, IReadOnlyList<Shelf> shelves, Omission[] omissions)
    {
        using var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        json.WriteBase64String("run", run);
        json.WriteStartObject("omissions");
        foreach (var omission in omissions)
        {
            json.WriteString(omission.Excerpt.Table.Name, omission.Sentence);
        }

        json.WriteEndObject();
        json.WriteStartArray("slices");
        foreach (var shelf in shelves)
        {
            foreach (var (key, blocks) in shelf.Slices)
            {
                json.WriteStartArray();
                Array.ForEach([shelf.Excerpt.Table.Name, key.Scenario, key.System, key.Institution], json.WriteStringValue);
                blocks.ForEach(block => json.WriteBase64StringValue(block));
                json.WriteEndArray();
                json.Flush();
            }
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }
}
