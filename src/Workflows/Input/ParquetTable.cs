using System.Globalization;
using System.Text.Json;
using Parquet;
using Parquet.Schema;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Reads a flat Parquet file. Its column names count as row 1.</summary>
internal static class ParquetTable
{
    private const int SecondsForFooter = 5;

    public static Grid Read(string path, byte[] bytes, Remarks remarks) =>
        Task.Run(() => ReadAsync(path, Open(bytes), remarks)).GetAwaiter().GetResult();

    /// <summary>
    /// Parquet.Net loops for ever, on its own copy, over a footer whose last field is damaged. So the footer, which takes milliseconds,
    /// is read on a background thread that is given up on. The wait is counted in ticks, so that a suspended process loses one at most.
    /// </summary>
    private static ParquetReader Open(byte[] bytes)
    {
        var opening = Task.Factory.StartNew(
            () => ParquetReader.CreateAsync(new MeteredStream(bytes)).GetAwaiter().GetResult(),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        var ticks = SecondsForFooter + (bytes.Length >> 20);
        while (Task.WaitAny([opening], TimeSpan.FromSeconds(1)) < 0)
        {
            if (--ticks == 0)
            {
                throw new InvalidDataException("its footer is damaged");
            }
        }

        return opening.GetAwaiter().GetResult();
    }

    private static async Task<Grid> ReadAsync(string path, ParquetReader opened, Remarks remarks)
    {
        await using var reader = opened;
        var nested = reader.Schema.Fields.FirstOrDefault(field => field is not DataField { IsArray: false });
        InputException.Unless(nested is null, $"{path}: the column '{nested?.Name}' is nested. Save a flat table.");
        var fields = reader.Schema.DataFields;
        var groups = reader.Metadata!.RowGroups;
        InputLimits.Check(path, fields.Length, InputLimits.Columns, "columns");
        var rows = groups.Sum(group => Math.Clamp(group.NumRows, 0, int.MaxValue));
        InputLimits.Check(path, rows, InputLimits.Rows, "rows");
        InputLimits.Check(path, rows * fields.Length, InputLimits.Cells, "cells");
        var unpacked = groups
            .SelectMany(group => group.Columns)
            .Sum(chunk => Math.Clamp(chunk.MetaData?.TotalUncompressedSize ?? 0, 0, int.MaxValue));
        InputLimits.Check(path, unpacked, InputLimits.UnpackedBytes, "bytes when unpacked");

        var grid = new Grid(path);
        Array.ForEach(fields, field => grid.Add(field.Name));
        var rowNumber = 1;
        grid.EndRow(rowNumber);
        var zones = TimeZones(path, reader);
        for (var index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            var addCell = new List<Action<int>>();
            foreach (var field in fields)
            {
                addCell.Add(await ReadColumn(group, field, grid, zones.GetValueOrDefault(field.Name), remarks));
            }

            for (var row = 0; row < group.RowCount; row++)
            {
                addCell.ForEach(add => add(row));
                grid.EndRow(++rowNumber);
            }
        }

        return grid;
    }

    /// <summary>Reads a column, and returns what adds the cell of a given row to the grid.</summary>
    private static async Task<Action<int>> ReadColumn(ParquetRowGroupReader group, DataField field, Grid grid, TimeZoneInfo? zone, Remarks remarks)
    {
        async Task<Action<int>> Values<T>(Action<T> add)
            where T : struct
        {
            if (!field.IsNullable)
            {
                var required = new T[group.RowCount];
                await group.ReadAsync(field, required.AsMemory());
                return row => add(required[row]);
            }

            var optional = new T?[group.RowCount];
            await group.ReadAsync(field, optional.AsMemory());
            return row =>
            {
                if (optional[row] is { } value)
                {
                    add(value);
                }
                else
                {
                    grid.Add("");
                }
            };
        }

        var inUtc = zone is null && field is DateTimeDataField { IsAdjustedToUTC: true };
        void AddTime(DateTime time)
        {
            if (inUtc && time.Hour >= 12)
            {
                inUtc = false;
                var doubt =
                    $"{grid.Source}: '{field.Name}' holds times in UTC and no time zone, so its dates are those in UTC. East of Greenwich they may be a day early.";
                remarks.All.RemoveAll(notice => notice.Message == doubt);
                remarks.Warn("time-zone", doubt);
            }

            grid.AddDate(
                DateOnly.FromDateTime(zone is null ? time : TimeZoneInfo.ConvertTimeFromUtc(DateTime.SpecifyKind(time, DateTimeKind.Utc), zone))
            );
        }

        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            var texts = new string?[group.RowCount];
            await group.ReadAsync(field, texts.AsMemory());
            return row => grid.Add(texts[row]);
        }

        return await (
            Type.GetTypeCode(field.ClrType) switch
            {
                TypeCode.Double => Values<double>(grid.AddNumber),
                TypeCode.Single => Values<float>(grid.AddNumber),
                TypeCode.Decimal => Values<decimal>(grid.AddNumber),
                TypeCode.Int64 => Values<long>(grid.AddNumber),
                TypeCode.Int32 => Values<int>(grid.AddNumber),
                TypeCode.Int16 => Values<short>(grid.AddNumber),
                TypeCode.SByte => Values<sbyte>(grid.AddNumber),
                TypeCode.UInt64 => Values<ulong>(grid.AddNumber),
                TypeCode.UInt32 => Values<uint>(grid.AddNumber),
                TypeCode.UInt16 => Values<ushort>(grid.AddNumber),
                TypeCode.Byte => Values<byte>(grid.AddNumber),
                TypeCode.Boolean => Values<bool>(flag => grid.AddNumber(flag ? 1 : 0)),
                TypeCode.DateTime => Values<DateTime>(AddTime),
                _ when field.ClrType == typeof(DateOnly) => Values<DateOnly>(grid.AddDate),
                _ => throw new InputException($"{grid.Source}: the column '{field.Name}' is not text, a number or a date."),
            }
        );
    }

    /// <summary>
    /// pandas stores times in UTC and names their zone in its own metadata. Midnight in Frankfurt would otherwise fall on the day before.
    /// </summary>
    private static Dictionary<string, TimeZoneInfo> TimeZones(string path, ParquetReader reader)
    {
        var zones = new Dictionary<string, TimeZoneInfo>();
        if (!reader.CustomMetadata.TryGetValue("pandas", out var json))
        {
            return zones;
        }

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
                zones[column.GetProperty("field_name").ToString()] =
                    name is ['+' or '-', ..]
                        ? TimeZoneInfo.CreateCustomTimeZone(name, TimeSpan.Parse(name.TrimStart('+'), CultureInfo.InvariantCulture), name, name)
                    : TimeZoneInfo.TryFindSystemTimeZoneById(name, out var known) ? known
                    : throw new InputException($"{path}: this machine does not know the time zone '{name}'. Save the dates without one.");
            }
        }

        return zones;
    }

    /// <summary>
    /// A damaged page header can make Parquet.Net read at the end of the stream for ever. A sound file is read about once, so reading is
    /// capped.
    /// </summary>
    private sealed class MeteredStream(byte[] bytes) : MemoryStream(bytes, writable: false)
    {
        private long allowance = (8L * bytes.Length) + 4096;

        public override int ReadByte()
        {
            Spend(1);
            return base.ReadByte();
        }

        public override int Read(byte[] buffer, int offset, int count)
        {
            var read = base.Read(buffer, offset, count);
            Spend(Math.Max(read, 1));
            return read;
        }

        private void Spend(int count)
        {
            if ((allowance -= count) < 0)
            {
                throw new InvalidDataException("it is damaged");
            }
        }
    }
}
