namespace CoVaR.Gpu.Kernels.Dynamic;

/// <summary>Where a dynamic fit keeps its data after the rows, and its own slots of a chain's state.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct DynamicLayout(Shape shape)
{
    /// <summary>The prior as a packed triangle: its precision, then its precision times its mean.</summary>
    public int Prior => Datum.Rows + (shape.Dates * shape.Columns);

    /// <summary>A <see cref="Calendar"/> for each date.</summary>
    public int Calendars => Prior + shape.Triangle;

    public int DataSlots => Calendars + (shape.Dates * Calendar.Slots);

    /// <summary>The normal equations under a proposed s².</summary>
    public int ProposedEquations => shape.ModelSlots;

    /// <summary>Each column's filtered state, four slots a column.</summary>
    public int ColumnStates => ProposedEquations + shape.Triangle;

    /// <summary>One block of each column's standardised innovations.</summary>
    public int Innovations => ColumnStates + (4 * shape.Columns);

    /// <summary>Each date's y − x'θ.</summary>
    public int Targets => Innovations + (Shape.Block * shape.Columns);

    /// <summary>For each date, the normals of its observation and of its step.</summary>
    public int Shocks => Targets + shape.Dates;

    public int ShocksPerDate => 1 + (2 * shape.Trends);

    /// <summary>A <see cref="Filtered"/> for each date.</summary>
    public int Filter => Shocks + (shape.Dates * ShocksPerDate);

    public int StateSlots => Filter + (shape.Dates * Filtered.Slots(shape.Trends == 2));
}

/// <summary>The slots of one date in a dynamic fit's data.</summary>
internal static class Calendar
{
    /// <summary>1 where the date has an observation, else 0.</summary>
    public const int Observed = 0;

    /// <summary>The regressor that the moving β multiplies.</summary>
    public const int Loading = 1;

    /// <summary>The time to the next date; 0 from the last date on.</summary>
    public const int Step = 2;

    public const int RootStep = 3;
    public const int Slots = 4;
}

/// <summary>
/// What the filter leaves at one date. States 0 and 1 are the intercept's level and slope, 2 and 3 those of β. K is the gain
/// and P the covariance after the date's observation, of which the smoother needs only the levels' rows.
/// </summary>
internal static class Filtered
{
    /// <summary>F^(−½) for the innovation variance F; 0 at a missing date.</summary>
    public const int InverseSd = 0;

    public const int K0 = 1;
    public const int K1 = 2;
    public const int P00 = 3;
    public const int P01 = 4;

    /// <summary>The smoother's innovation over F.</summary>
    public const int Surprise = 5;

    public const int Level0 = 6;
    public const int K2 = 7;
    public const int K3 = 8;
    public const int P02 = 9;
    public const int P03 = 10;
    public const int P12 = 11;
    public const int P22 = 12;
    public const int P23 = 13;
    public const int Level2 = 14;

    /// <summary>The drawn change in the intercept's slope from this date to the next. The smoother writes it over the filtered level.</summary>
    public const int Turn0 = Level0;

    public const int Turn2 = Level2;

    [MethodImpl(AggressiveInlining)]
    public static int Slots(bool movingBeta) => movingBeta ? 15 : 7;
}

/// <summary>Specialises the filter at compile time to two states or four.</summary>
internal interface IStates
{
    static abstract bool MovingBeta { get; }
}

internal readonly struct TwoStates : IStates
{
    public static bool MovingBeta => false;
}

internal readonly struct FourStates : IStates
{
    public static bool MovingBeta => true;
}
