using System.Buffers.Binary;
using System.Text;
using System.Text.Json;
using NodaTime;
using NodaTime.Text;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>
/// Parquet stores times in UTC, and its writers name their zone in metadata of their own. Without it, midnight in
/// Frankfurt falls on the day before. The zones come with Noda Time, so they are the same on every platform.
/// </summary>
internal static class ParquetZones
{
    /// <summary>The zone of each column that has another than UTC.</summary>
    public static Dictionary<string, DateTimeZone> Of(string path, Dictionary<string, string> metadata, Remarks remarks)
    {
        var names = new Dictionary<string, string>();
        if (metadata.TryGetValue("pandas", out var json))
        {
            AddFromPandas(json, names);
        }

        if (metadata.TryGetValue("ARROW:schema", out var base64))
        {
            AddFromArrow(Convert.FromBase64String(base64), names);
        }

        var zones = new Dictionary<string, DateTimeZone>();
        foreach (var (column, name) in names.Where(pair => pair.Value is not ("" or "UTC" or "Etc/UTC" or "+00:00")))
        {
            if (Named(name) is { } zone)
            {
                zones[column] = zone;
                continue;
            }

            remarks.Warn(
                "unknown-time-zone",
                $"{path}: the time zone {Remarks.Quote(name)} of {Remarks.Quote(column)} is unknown, so its dates are "
                    + "those in UTC. East of Greenwich they may be a day early."
            );
        }

        return zones;
    }

    private static DateTimeZone? Named(string name) =>
        OffsetPattern.GeneralInvariant.Parse(name) is { Success: true } offset
            ? DateTimeZone.ForOffset(offset.Value)
            : DateTimeZoneProviders.Tzdb.GetZoneOrNull(name);

    private static void AddFromPandas(string json, Dictionary<string, string> names)
    {
        using var metadata = JsonDocument.Parse(json);
        foreach (var column in metadata.RootElement.GetProperty("columns").EnumerateArray())
        {
            if (
                column.TryGetProperty("metadata", out var details)
                && details.ValueKind == JsonValueKind.Object
                && details.TryGetProperty("timezone", out var zone)
                && zone.GetString() is { } name
            )
            {
                names[column.GetProperty("field_name").ToString()] = name;
            }
        }
    }

    /// <summary>
    /// pyarrow, Polars and R write an Arrow message in FlatBuffers. Only the path Message.header → Schema.fields →
    /// Field.type → Timestamp.timezone is followed, so a damaged one can neither recurse nor ask for memory.
    /// </summary>
    private static void AddFromArrow(byte[] bytes, Dictionary<string, string> names)
    {
        const int TimestampType = 10;
        var buffer = new FlatBuffer(bytes);

        // The message is led by its length and, since Arrow 0.15, by a mark of -1 before that.
        var message = buffer.Follow(buffer.Number(0) == -1 ? 8 : 4);
        if (buffer.Child(message, slot: 2) is not { } schema || buffer.Child(schema, slot: 1) is not { } fields)
        {
            return;
        }

        for (var index = 0; index < Math.Min(buffer.Number(fields), InputLimits.Columns); index++)
        {
            var field = buffer.Follow(fields + 4 + (4 * index));
            if (
                buffer.Place(field, slot: 2) is { } typeCode
                && bytes[typeCode] == TimestampType
                && buffer.Child(field, slot: 0) is { } name
                && buffer.Child(field, slot: 3) is { } type
                && buffer.Child(type, slot: 1) is { } zone
            )
            {
                names[buffer.Text(name)] = buffer.Text(zone);
            }
        }
    }

    private sealed class FlatBuffer(byte[] bytes)
    {
        public int Number(int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(at));

        public int Follow(int at) => at + Number(at);

        public string Text(int at) =>
            Encoding.UTF8.GetString(bytes, at + 4, Math.Min(Number(at), InputLimits.NameCharacters));

        /// <summary>
        /// Where a table keeps a member. The table points back to a list: its size, the table's, then offsets.
        /// </summary>
        public int? Place(int table, int slot)
        {
            var list = table - Number(table);
            var entry = 4 + (2 * slot);
            var offset = entry < Short(list) ? Short(list + entry) : 0;
            return offset == 0 ? null : table + offset;
        }

        public int? Child(int table, int slot) => Place(table, slot) is { } at ? Follow(at) : null;

        private ushort Short(int at) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(at));
    }
}
