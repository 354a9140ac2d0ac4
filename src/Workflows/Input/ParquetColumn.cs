using NodaTime;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>
/// A column of a Parquet file. Dates, times and short decimals are stored as whole numbers with an annotation, and
/// Parquet.Net cannot apply it to the delta encoding of the format's version 2. So it is taken off, and applied here.
/// </summary>
internal sealed class ParquetColumn(Field stored, int number, ParquetColumn.Annotation? annotation, DateTimeZone? zone)
{
    private const long NanosecondsInDay = 86_400_000_000_000;

    // Databases mark "never" with a date far beyond any calendar.
    private const long FarthestDay = 700_000;

    public string Name => stored.Name;

    /// <summary>Its place in the file, from 1.</summary>
    public int Number => number;

    public bool IsReadable =>
        stored is DataField { IsArray: false, ClrType: var type }
        && (IsText(type) || type == typeof(DateOnly) || System.Type.GetTypeCode(type) != TypeCode.Object);

    public static List<ParquetColumn> AllOf(ParquetReader reader, Dictionary<string, DateTimeZone> zones)
    {
        var annotations = new Dictionary<SchemaElement, Annotation>(ReferenceEqualityComparer.Instance);
        foreach (var element in reader.Metadata!.Schema)
        {
            if (
                element.Type is Parquet.Meta.Type.INT32 or Parquet.Meta.Type.INT64
                && AnnotationOf(element) is { } found
            )
            {
                annotations[element] = found;
                element.LogicalType = null;
                element.ConvertedType = null;
            }
        }

        // The reader builds its schema anew from the elements.
        return
        [
            .. reader.Schema.Fields.Select(
                (field, index) =>
                    new ParquetColumn(
                        field,
                        index + 1,
                        field.SchemaElement is { } element ? annotations.GetValueOrDefault(element) : null,
                        zones.GetValueOrDefault(field.Name)
                    )
            ),
        ];
    }

    /// <summary>
    /// Reads the column's part of a row group, and returns what adds the cell of a given row to the grid.
    /// </summary>
    public async Task<Action<int>> Read(ParquetRowGroupReader group, Grid grid)
    {
        var data = (DataField)stored;
        if (IsText(data.ClrType))
        {
            var texts = new string?[group.RowCount];
            await group.ReadAsync(data, texts.AsMemory());
            return row => grid.Add(texts[row]);
        }

        Task<Action<int>> Each<T>(Action<T> add)
            where T : struct => Values(group, data, grid, add);
        return await (
            System.Type.GetTypeCode(data.ClrType) switch
            {
                TypeCode.Double => Each<double>(grid.AddNumber),
                TypeCode.Single => Each<float>(grid.AddNumber),
                TypeCode.Decimal => Each<decimal>(grid.AddNumber),
                TypeCode.Int64 => Each<long>(value => AddWhole(grid, value)),
                TypeCode.Int32 => Each<int>(value => AddWhole(grid, value)),
                TypeCode.Int16 => Each<short>(grid.AddNumber),
                TypeCode.SByte => Each<sbyte>(grid.AddNumber),
                TypeCode.UInt64 => Each<ulong>(grid.AddNumber),
                TypeCode.UInt32 => Each<uint>(grid.AddNumber),
                TypeCode.UInt16 => Each<ushort>(grid.AddNumber),
                TypeCode.Byte => Each<byte>(grid.AddNumber),
                TypeCode.Boolean => Each<bool>(flag => grid.AddNumber(flag ? 1 : 0)),
                TypeCode.DateTime => Each<DateTime>(time => AddTime(grid, time, isUtc: true)),
                _ => Each<DateOnly>(grid.AddDate),
            }
        );
    }

    private static bool IsText(System.Type type) => type == typeof(string) || type == typeof(ReadOnlyMemory<char>);

    private static Annotation? AnnotationOf(SchemaElement element)
    {
        if (element.LogicalType?.TIMESTAMP is { } stamp)
        {
            var nanoseconds = stamp.Unit switch
            {
                { MILLIS: not null } => 1_000_000,
                { MICROS: not null } => 1_000,
                _ => 1,
            };
            return new Annotation(nanoseconds, stamp.IsAdjustedToUTC);
        }

        return element switch
        {
            { LogicalType.DATE: not null } or { ConvertedType: ConvertedType.DATE } => new Annotation(NanosecondsInDay),
            { ConvertedType: ConvertedType.TIMESTAMP_MILLIS } => new Annotation(1_000_000, IsUtc: true),
            { ConvertedType: ConvertedType.TIMESTAMP_MICROS } => new Annotation(1_000, IsUtc: true),
            { LogicalType.DECIMAL: { } digits } => new Annotation(Decimals: digits.Scale),
            { ConvertedType: ConvertedType.DECIMAL } => new Annotation(Decimals: element.Scale ?? 0),
            { ConvertedType: ConvertedType.INT_8 or ConvertedType.INT_16 } => new Annotation(),
            { ConvertedType: ConvertedType.UINT_8 or ConvertedType.UINT_16 } => new Annotation(),
            _ => null,
        };
    }

    private static async Task<Action<int>> Values<T>(
        ParquetRowGroupReader group,
        DataField data,
        Grid grid,
        Action<T> add
    )
        where T : struct
    {
        if (!data.IsNullable)
        {
            var required = new T[group.RowCount];
            await group.ReadAsync(data, required.AsMemory());
            return row => add(required[row]);
        }

        var optional = new T?[group.RowCount];
        await group.ReadAsync(data, optional.AsMemory());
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

    private void AddWhole(Grid grid, long value)
    {
        if (annotation is { Decimals: > 0 })
        {
            grid.AddNumber(value * new decimal(1, 0, 0, isNegative: false, checked((byte)annotation.Decimals)));
        }
        else if (annotation is not { Nanoseconds: > 0 })
        {
            grid.AddNumber(value);
        }
        else if (value / (NanosecondsInDay / annotation.Nanoseconds) is < -FarthestDay or > FarthestDay)
        {
            grid.Add("out of range");
        }
        else if (annotation.Nanoseconds == NanosecondsInDay)
        {
            grid.AddDate(DateOnly.FromDateTime(DateTime.UnixEpoch.AddDays(value)));
        }
        else
        {
            var ticks = (long)((Int128)value * annotation.Nanoseconds / TimeSpan.NanosecondsPerTick);
            AddTime(grid, DateTime.UnixEpoch.AddTicks(ticks), annotation.IsUtc);
        }
    }

    private void AddTime(Grid grid, DateTime time, bool isUtc)
    {
        if (zone is null)
        {
            grid.AddTime(time, isUtc);
            return;
        }

        var instant = Instant.FromDateTimeUtc(DateTime.SpecifyKind(time, DateTimeKind.Utc));
        grid.AddDate(instant.InZone(zone).Date.ToDateOnly());
    }

    /// <summary>What a stored whole number means.</summary>
    /// <param name="Nanoseconds">For a date or a time, the unit that it counts from 1970.</param>
    /// <param name="IsUtc">Whether a time is an instant, rather than what a local clock showed.</param>
    /// <param name="Decimals">How many of its digits follow the decimal point.</param>
    internal sealed record Annotation(long Nanoseconds = 0, bool IsUtc = false, int Decimals = 0);
}
