namespace CoVaR.Gpu.Kernels.Random;

/// <summary>The first generator block of each use within a sweep. The uses lie 2²⁷ blocks apart, so none can reach the next.</summary>
internal static class Purpose
{
    public const int Sigma = 0;
    public const int LevelVariance = 1 << 27;
    public const int BetaVariance = 2 << 27;
    public const int LatentWeights = 3 << 27;
    public const int Coefficients = 4 << 27;
    public const int Proposal = 5 << 27;
    public const int Acceptance = 6 << 27;
    public const int States = 7 << 27;
    public const int Start = 8 << 27;
}
