namespace CoVaR.Gpu.Sampling;

/// <summary>A fit's draws on a device, each with its paths. All are read chain after chain. Disposing gives their room back.</summary>
internal interface IRemoteDraws : IDisposable
{
    /// <summary>The draws of each chain that it has room for.</summary>
    int Length { get; }

    /// <summary>One parameter's draws.</summary>
    double[] Download(int parameter);

    /// <summary>Each draw's paths, as <see cref="DrawStore.SetPaths"/> takes them.</summary>
    float[]?[] DownloadPaths();

    /// <summary>The paths summed over the draws in their order, or null if the device cannot do that now.</summary>
    double[]? SumPaths();
}
