using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>Reads and writes run.json.</summary>
internal static partial class RunRecordFile
{
    public const string Name = "run.json";

    public static void Write(string folder, RunRecord record)
    {
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        WholeFile.Write(
            Path.Combine(folder, Name),
            stream =>
            {
                using (var writer = new Utf8JsonWriter(stream, options))
                {
                    JsonSerializer.Serialize(writer, record, Contract.Default.RunRecord);
                }

                stream.WriteByte((byte)'\n');
            }
        );
    }

    /// <summary>The folder's record, or null if it has none.</summary>
    /// <exception cref="InputException">The file is not a record that this version can read.</exception>
    public static RunRecord? Read(string folder)
    {
        var path = Path.Combine(folder, Name);
        return File.Exists(path) ? Parse(path) : null;
    }

    private static RunRecord Parse(string path)
    {
        try
        {
            using var document = JsonDocument.Parse(File.ReadAllText(path));
            CheckFormat(path, document.RootElement);
            var record = document.RootElement.Deserialize(Contract.Default.RunRecord)!;
            Check(path, record);
            return record;
        }
        catch (JsonException problem)
        {
            throw Foreign(path, problem.Message, problem);
        }
    }

    private static void CheckFormat(string path, JsonElement root)
    {
        if (
            root.ValueKind != JsonValueKind.Object
            || !root.TryGetProperty("format", out var format)
            || format.ValueKind != JsonValueKind.Number
        )
        {
            throw Foreign(path, "it has no format number.");
        }

        InputException.Unless(
            format.GetDouble() == RunRecord.CurrentFormat,
            "unknown-format",
            $"{path} has format {format}, and covar {RunRecord.ToolVersion} reads format {RunRecord.CurrentFormat}. "
                + "Update covar, or use another folder."
        );
    }

    private static void Check(string path, RunRecord record)
    {
        InputException.Unless(
            RunKind.Of(record.Command) is not null,
            "unknown-format",
            $"{path} comes from 'covar {record.Command}', which covar {RunRecord.ToolVersion} does not have. "
                + "Update covar, or use another folder."
        );

        // These paths are read, copied and deleted, and a folder may come from someone else.
        foreach (var file in record.Files.Concat(record.Scenarios.Select(scenario => scenario?.Panel)))
        {
            if (!StaysInside(file))
            {
                throw Foreign(path, $"it lists '{file}', which is not inside the folder.");
            }
        }

        if (record.Scenarios.Count == 0)
        {
            throw Foreign(path, "it has no scenario.");
        }

        if (record.Models.Contains(null) || record.Measures.Contains(null))
        {
            throw Foreign(path, "one of its models or measures is null.");
        }

        if (record.Notices.Any(notice => notice?.Message is null))
        {
            throw Foreign(path, "one of its notices is null.");
        }
    }

    private static InputException Foreign(string path, string cause, Exception? problem = null) =>
        new("foreign-record", $"{path} is not a record that covar wrote: {cause} Use another folder.", problem);

    private static bool StaysInside(string? file) =>
        file is not null
        && file.Split('/').All(step => step is not ("" or "." or "..") && !step.AsSpan().ContainsAny('\\', ':', '\0'));

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
        Converters = [typeof(NoticeKindConverter)],
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true
    )]
    [JsonSerializable(typeof(RunRecord))]
    private sealed partial class Contract : JsonSerializerContext;

    private sealed class NoticeKindConverter()
        : JsonStringEnumConverter<NoticeKind>(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false);
}
