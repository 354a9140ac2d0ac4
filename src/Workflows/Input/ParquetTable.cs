using Parquet;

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
        var groups = reader.Metadata!.RowGroups;
        InputLimits.Check(path, reader.Metadata.Schema.Count - 1, InputLimits.Columns, "columns");
        var all = ParquetColumn.AllOf(reader, ParquetZones.Of(path, reader.CustomMetadata, remarks));
        var columns = all.FindAll(column => column.IsReadable);
        remarks.WarnAbout(
            "columns-left-out",
            all.Except(columns).Select(column => Remarks.Quote(column.Name)),
            listed => $"{path}: left out {listed}, which is not plain text, numbers or dates."
        );

        var rows = groups.Sum(group => Math.Clamp(group.NumRows, 0, int.MaxValue));
        InputLimits.Check(path, rows, InputLimits.Rows, "rows");
        InputLimits.Check(path, rows * columns.Count, InputLimits.Cells, "cells");
        var unpacked = groups
            .SelectMany(group => group.Columns)
            .Sum(chunk => Math.Clamp(chunk.MetaData?.TotalUncompressedSize ?? 0, 0, int.MaxValue));
        InputLimits.Check(path, unpacked, InputLimits.UnpackedBytes, "bytes when unpacked");

        var grid = new Grid(path) { ColumnNumbers = [.. columns.Select(column => column.Number)] };
        columns.ForEach(column => grid.Add(column.Name));
        var rowNumber = 1;
        grid.EndRow(rowNumber);
        for (var index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            var addCell = new List<Action<int>>();
            foreach (var column in columns)
            {
                addCell.Add(await column.Read(group, grid));
            }

            for (var row = 0; row < group.RowCount; row++)
            {
                addCell.ForEach(add => add(row));
                grid.EndRow(++rowNumber);
            }
        }

        return grid;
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
