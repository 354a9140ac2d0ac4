using static System.FormattableString;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>Puts amounts into words.</summary>
internal static class Wording
{
    /// <summary>"1 fit", "2,000 fits".</summary>
    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Duration(double seconds) =>
        seconds switch
        {
            < 1 => "under 1 s",
            < 100 => Invariant($"{seconds:0} s"),
            < 6000 => Invariant($"{seconds / 60:0} min"),
            _ => Invariant($"{seconds / 3600:0.0} h"),
        };

    public static string Size(double bytes) =>
        bytes < 1e9 ? Invariant($"{Math.Ceiling(bytes / 1e6):0} MB") : Invariant($"{bytes / 1e9:0.0} GB");
}
