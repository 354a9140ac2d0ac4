namespace CoVaR.Gpu.Kernels;
#pragma warning disable
internal static class Tune
{
    public static double Jitter = 0.3, Sharp = 1, Accept = 0.75, Longest = 2.4, Near = 3, Length = 1.7, Stiff = 1, Alpha = -0.9, MhAccept = 0.4;
    public static int Cycle = 32, MhEvery = 1;
}
