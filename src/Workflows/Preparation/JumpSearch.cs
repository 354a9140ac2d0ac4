namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>
/// Tells faults in one series' prices from crashes. Size cannot, since banks have lost 60% in a day. But a crash comes
/// with turbulence before or after it, whereas a fault stands alone among ordinary moves, and has a round size or is
/// undone. The noise around a move is the mean size of the moves before it or of those after it, whichever is larger.
/// </summary>
/// <param name="moves">The series.</param>
/// <param name="assumedSimple">
/// Whether the moves come from returns that were taken for simple ones. If they were logs, that enlarged each fall
/// (−50% reads as a halving), so a fall must stand out at the size that was given.
/// </param>
internal sealed class JumpSearch(Moves moves, bool assumedSimple = false)
{
    // Times its noise that a split or spike must be. Real falls of banks by a round ratio have reached 13.
    private const double StandOut = 14;

    private const int NeighboursEachSide = 10;
    private const int FewestNeighbours = 5;
    private const int FewestAfterFall = 3;

    // Two moves are of like size if they differ by less than this share.
    private const double LikeSize = 0.25;

    // The day's own move comes on top of a split's. It is within 3 times the noise on about 96% of days.
    private const double NoiseOnTop = 3;

    // Noise of this many times the series' mean move is a crisis, in which a fall is taken to be real.
    private const double CrisisNoise = 3;

    // No market moves a price 100-fold, so a change of unit needs little calm and only a rough fit.
    private const double UnitStandOut = 5;
    private const double UnitTolerance = 0.25;

    private static readonly double SmallestJump = Math.Log(1.2);
    private static readonly double LogOfTen = Math.Log(10);

    private readonly double[] changes = moves.Changes;
    private double? meanMove;
    private bool? isDaily;

    /// <summary>The jumps, oldest first.</summary>
    public List<Jump> Find()
    {
        var jumps = new List<Jump>();
        var lastSpikeEnd = -1;
        for (var t = 0; t < changes.Length; t++)
        {
            if (Math.Abs(changes[t]) >= SmallestJump && t > lastSpikeEnd && At(t) is { } jump)
            {
                jumps.Add(jump);
                lastSpikeEnd = jump.Back is { } back ? Array.BinarySearch(moves.Dates, back) : lastSpikeEnd;
            }
        }

        return jumps;
    }

    private Jump? At(int t)
    {
        var size = Math.Abs(changes[t]);
        if (!double.IsFinite(Math.Exp(size)))
        {
            return null;
        }

        var before = Neighbours(t, direction: -1);
        var after = Neighbours(t, direction: 1);
        var noise = Math.Max(before.MeanSize, after.MeanSize);
        var power = Math.Round(size / LogOfTen);
        if (power >= 2 && Math.Abs(size - (power * LogOfTen)) <= UnitTolerance && size >= UnitStandOut * noise)
        {
            return new Jump(JumpCause.Unit, moves.Dates[t], changes[t], Math.Pow(10, power));
        }

        // Where most moves are of this size, it is the tick of a penny stock.
        var ordinary = before.Ordinary + after.Ordinary;
        var sizeAsGiven = assumedSimple && changes[t] < 0 ? 1 - Math.Exp(-size) : size;
        if (sizeAsGiven < StandOut * noise || ordinary < Math.Max(FewestNeighbours, before.Alike + after.Alike))
        {
            return null;
        }

        if (after.Reversal is { } back)
        {
            return new Jump(JumpCause.Spike, moves.Dates[t], changes[t], Math.Exp(size)) { Back = moves.Dates[back] };
        }

        var isFall = changes[t] < 0;
        if (before.Reversal is not null || (isFall && MayBeCrash(noise, after)))
        {
            return null;
        }

        var ratio = NearestRatio(size, isFall);
        var isRound = Math.Abs(size - Math.Log(ratio)) <= NoiseOnTop * noise;
        return isRound ? new Jump(JumpCause.Split, moves.Dates[t], changes[t], ratio) : null;
    }

    /// <summary>A fall in a crisis, or one that ends the series, as a default does.</summary>
    private bool MayBeCrash(double noise, Side after)
    {
        meanMove ??= changes.Where(change => change != 0 && double.IsFinite(change)).Average(Math.Abs);
        return after.Ordinary < FewestAfterFall || noise > CrisisNoise * meanMove;
    }

    /// <summary>
    /// A whole number, or 3 for 2. Calm firms do lose a third in a week, so only daily data can show that one.
    /// </summary>
    private double NearestRatio(double size, bool isFall)
    {
        isDaily ??= Spacing.IsDaily(Spacing.Of(moves.Dates) ?? 1);
        var factor = Math.Exp(size);
        return isFall && isDaily.Value && !assumedSimple && factor < 1.75 ? 1.5 : Math.Max(2, Math.Round(factor));
    }

    /// <summary>
    /// An unchanged price says nothing of the noise, and a move of like size may be the same fault again.
    /// </summary>
    private Side Neighbours(int t, int direction)
    {
        var size = Math.Abs(changes[t]);
        var sum = 0.0;
        var ordinary = 0;
        var alike = 0;
        int? reversal = null;
        for (var other = t + direction; other >= 0 && other < changes.Length; other += direction)
        {
            var otherSize = Math.Abs(changes[other]);
            if (Math.Abs(otherSize - size) <= LikeSize * size)
            {
                alike++;
                reversal ??= changes[other] * changes[t] < 0 ? other : null;
            }
            else if (otherSize > 0)
            {
                ordinary++;
                sum += otherSize;
            }

            if (ordinary + alike == NeighboursEachSide)
            {
                break;
            }
        }

        return new Side(ordinary == 0 ? 0 : sum / ordinary, ordinary, alike, reversal);
    }

    /// <summary>The moves on one side of a large one.</summary>
    /// <param name="MeanSize">Of the ordinary ones.</param>
    /// <param name="Ordinary">How many are of another size.</param>
    /// <param name="Alike">How many are of like size.</param>
    /// <param name="Reversal">The nearest of like size and the other sign.</param>
    private readonly record struct Side(double MeanSize, int Ordinary, int Alike, int? Reversal);
}
