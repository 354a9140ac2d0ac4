using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Reads a table's dates, deciding from the whole column whether the day or the month comes first.</summary>
internal static class DateColumn
{
    // Ratios of the longest step between dates to the shortest. Trading days stay under the first;
    // monthly dates read the wrong way round become twelve days and then a gap of a year.
    private const int EvenSteps = 7;
    private const int UnevenSteps = 25;

    private const int SerialDigits = 5;
    private const int DaysFrom1900To1904 = 1462;

    public static DateOnly[] Read(Table table, DateOrder? hint, Remarks remarks)
    {
        var written = Array.ConvertAll(table.Rows, row => WrittenDate.Parse(table.Grid[row, table.DateColumn])!.Value);
        DateOnly[] In(DateOrder order) => Array.ConvertAll(written, date => date.In(order)!.Value);
        if (!Array.Exists(written, date => date.NeedsOrder))
        {
            return table.Grid.CountsDaysFrom1904 ? From1904(table, written, In(DateOrder.Ymd)) : In(DateOrder.Ymd);
        }

        string Cell(int index) => Remarks.Quote(table.Grid[table.Rows[index], table.DateColumn]);
        int FirstImpossible(DateOrder order) => Array.FindIndex(written, date => date.In(order) is null);
        var readings = Enum.GetValues<DateOrder>()
            .Where(order => FirstImpossible(order) < 0)
            .Select(order => (Order: order, Dates: In(order)))
            .ToList();
        if (readings.Count == 0)
        {
            var (notDayFirst, notMonthFirst) = (FirstImpossible(DateOrder.Dmy), FirstImpossible(DateOrder.Mdy));
            throw new InputException(
                "mixed-date-orders",
                $"{table.Place(table.Rows[notDayFirst], table.DateColumn)}: {Cell(notDayFirst)} cannot have the day "
                    + $"first, and {Cell(notMonthFirst)} in {table.Grid.RowName(table.Rows[notMonthFirst])} cannot "
                    + "have the month first. Write the dates one way."
            );
        }

        if (readings.Find(reading => reading.Order == hint).Dates is { } hinted)
        {
            return hinted;
        }

        if (readings.TrueForAll(reading => reading.Dates.SequenceEqual(readings[0].Dates)))
        {
            return readings[0].Dates;
        }

        var example = Enumerable
            .Range(0, written.Length)
            .First(index => readings.Exists(reading => reading.Dates[index] != readings[0].Dates[index]));
        if (table.Grid[table.Rows[example], table.DateColumn].Count('.') >= 2 && readings[0].Order == DateOrder.Dmy)
        {
            // No country writes month.day.year.
            readings.RemoveAll(reading => reading.Order == DateOrder.Mdy);
        }

        if (readings.Exists(reading => IsSorted(reading.Dates)))
        {
            readings.RemoveAll(reading => !IsSorted(reading.Dates));
        }

        if (readings.Exists(reading => StepRatio(reading.Dates) <= EvenSteps))
        {
            readings.RemoveAll(reading => StepRatio(reading.Dates) > UnevenSteps);
        }

        InputException.Unless(
            readings.Count == 1,
            "date-order-unclear",
            $"{table.Place(table.Rows[example], table.DateColumn)}: {Cell(example)} could be "
                + $"{string.Join(" or ", readings.Select(reading => $"{reading.Dates[example]:O}").Distinct())}, and "
                + "no other date in the column settles it. Give --date-order "
                + $"{string.Join(" or ", readings.Select(reading => Words.Of(reading.Order)))}.",
            "date-order"
        );
        remarks.Note(
            "date-order",
            $"{table.Grid.Source}: read {Cell(example)} as {readings[0].Dates[example]:O}, judging by the whole column. If that is wrong, give --date-order."
        );
        return readings[0].Dates;
    }

    /// <summary>Moves the serial numbers that the workbook did not format as dates.</summary>
    private static DateOnly[] From1904(Table table, WrittenDate[] written, DateOnly[] dates)
    {
        for (var entry = 0; entry < dates.Length; entry++)
        {
            var cell = table.Grid[table.Rows[entry], table.DateColumn];
            var digits = cell.Length - cell.TrimStart("0123456789").Length;
            if (written[entry].Shape == DateShape.Counted && digits == SerialDigits)
            {
                dates[entry] = dates[entry].AddDays(DaysFrom1900To1904);
            }
        }

        return dates;
    }

    private static bool IsSorted(DateOnly[] dates)
    {
        var distinct = dates.Distinct().ToList();
        return distinct.SequenceEqual(distinct.Order()) || distinct.SequenceEqual(distinct.OrderDescending());
    }

    private static double StepRatio(DateOnly[] dates)
    {
        var sorted = dates.Distinct().Order().ToList();
        var steps = sorted.Zip(sorted.Skip(1), (earlier, later) => later.DayNumber - earlier.DayNumber).DefaultIfEmpty(1).ToList();
        return (double)steps.Max() / steps.Min();
    }
}
