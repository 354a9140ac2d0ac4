namespace CoVaR.Gpu.Sampling;

/// <summary>A fit's draws on a device. Disposing gives their room back.</summary>
internal interface IRemoteDraws : IDisposable
{
    /// <summary>The draws of each chain that it has room for.</summary>
    int Length { get; }

    /// <summary>Each parameter's draws, chain after chain.</summary>
    double[][] Download();
}
