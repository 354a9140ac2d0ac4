namespace CoVaR.Gpu.Backends.Device;

/// <summary>
/// Sizes each launch from the time of the last. Windows resets a display GPU that is busy for two seconds, and short launches waste it.
/// </summary>
internal static class LaunchPacer
{
    private static readonly TimeSpan Aim = TimeSpan.FromMilliseconds(150);

    /// <summary>The sweeps for the next launch. They at most quadruple, since later sweeps can cost several times more.</summary>
    public static int Next(int sweeps, TimeSpan took) => (int)Math.Clamp(sweeps * (Aim / took), 1, Math.Min(4.0 * sweeps, 1 << 20));
}
