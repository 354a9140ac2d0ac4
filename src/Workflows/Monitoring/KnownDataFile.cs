using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using CoVaR.Gpu.Workflows.Jobs;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Monitoring;

/// <summary>
/// Keeps a monitor's data bit for bit in one file beside the panel's. Being one file, it is replaced whole or not at
/// all.
/// </summary>
internal static partial class KnownDataFile
{
    public static string NameIn(string panelFolder) => $"{panelFolder}/known.json.gz";

    public static Attachment Of(LoadedPanel panel)
    {
        var name = NameIn(panel.Folder);
        void Write(Stream stream)
        {
            using var packed = new GZipStream(stream, CompressionLevel.Fastest, leaveOpen: true);
            JsonSerializer.Serialize(packed, KnownData.Of(panel.Prepared.Panel), KnownDataContract.Default.KnownData);
        }

        return new Attachment([name], root => WholeFile.Write(Path.Combine(root, name), Write));
    }

    /// <exception cref="InputException">The file is damaged.</exception>
    public static KnownData Read(string path)
    {
        const string Advice = "Restore it, or use --overwrite to compute every date again.";
        try
        {
            using var packed = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
            var known = JsonSerializer.Deserialize(packed, KnownDataContract.Default.KnownData);
            bool Fits(KnownColumn? column) => column?.Values.Length == known!.DatesOf(column?.Kind ?? 0).Length;
            return known is { Dates.Length: > 1 } && Array.TrueForAll(known.Columns, Fits)
                ? known
                : throw TableReader.Damaged(path, $"its series do not fit its dates. {Advice}");
        }
        catch (Exception problem) when (problem is JsonException or InvalidDataException)
        {
            throw TableReader.Damaged(path, $"it cannot be unpacked. {Advice}", problem);
        }
    }

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        UseStringEnumConverter = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true
    )]
    [JsonSerializable(typeof(KnownData))]
    private sealed partial class KnownDataContract : JsonSerializerContext;
}
