using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>Reads and writes run.json.</summary>
internal static partial class RunRecordFile
{
    public const string Name = "run.json";

    public static void Write(string folder, RunRecord record) => WholeFile.Write(Path.Combine(folder, Name), stream =>
        {
            using (
                var writer = new Utf8JsonWriter(
                    stream,
                    new JsonWriterOptions
                    {
                        Indented = true,
                        NewLine = "\n",
                        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                    }
                )
            )
            {
                JsonSerializer.Serialize(writer, record, Contract.Default.RunRecord);
            }

            stream.WriteByte((byte)'\n');
        });

    /// <summary>The folder's record, or null if it has none.</summary>
    /// <exception cref="InputException">The file is not a record that this version can read.</exception>
    public static RunRecord? Read(string folder)
    {
        var path = Path.Combine(folder, Name);
        return File.Exists(path) ? Parse(path) : null;
    }

    private static RunRecord Parse(string path)
    {
        InputException Foreign(string cause, Exception? problem = null) =>
            new($"{path} is not a record that covar wrote: {cause} Use another folder.", problem);
        try
        {
            using var document = JsonDocument.Parse(File.ReadAllText(path));
            if (
                document.RootElement is not { ValueKind: JsonValueKind.Object } root
                || !root.TryGetProperty("format", out var format)
                || format.ValueKind != JsonValueKind.Number
            )
            {
                throw Foreign("it has no format number.");
            }

            InputException.Unless(
                format.GetDouble() == RunRecord.CurrentFormat,
                $"{path} has format {format}, and covar {RunRecord.ToolVersion} reads format {RunRecord.CurrentFormat}. Update covar, or use another folder."
            );
            var record = root.Deserialize(Contract.Default.RunRecord)!;

            // These paths are read, copied and deleted, and a folder may come from someone else.
            var outside = record.Files.Concat(record.Scenarios.Select(scenario => scenario?.Panel)).Where(file => !StaysInside(file)).ToList();
            return outside.Count > 0 ? throw Foreign($"it lists '{outside[0]}', which is not inside the folder.")
                : record.Scenarios.Count == 0 ? throw Foreign("it has no scenario.")
                : record;
        }
        catch (JsonException problem)
        {
            throw Foreign(problem.Message, problem);
        }
    }

    private static bool StaysInside(string? file) =>
        file is not null && file.Split('/').All(step => step is not ("" or "." or "..") && !step.AsSpan().ContainsAny('\\', ':', '\0'));

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true
    )]
    [JsonSerializable(typeof(RunRecord))]
    private sealed partial class Contract : JsonSerializerContext;
}
