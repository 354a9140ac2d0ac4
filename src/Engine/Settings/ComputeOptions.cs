namespace CoVaR.Gpu;

/// <summary>The hardware to use. On one back end and machine, threads and memory change no result.</summary>
public sealed record ComputeOptions
{
    /// <summary>The back end. One that is named and missing is an error, never a silent fallback.</summary>
    public Backend Backend { get; init; }

    /// <summary>CPU threads. Default: all cores.</summary>
    public int? Threads { get; init; }

    /// <summary>On a GPU, draws the dynamic model's states on the device and not on the CPU.</summary>
    public bool SmootherOnDevice { get; init; }

    /// <summary>The bytes to use on each GPU. Default: half of its memory.</summary>
    public long? DeviceMemory { get; init; }

    internal void Check()
    {
        InputException.Unless(Enum.IsDefined(Backend), "bad-option-value", "The back end is not one of those known.", "backend");
        InputException.Unless(Threads is null or (>= 1 and <= 4096), "bad-option-value", $"threads must be from 1 to 4096, not {Threads}.", "threads");
        InputException.Unless(DeviceMemory is null or > 0, "bad-option-value", $"The device memory must be above 0, not {DeviceMemory}.", "device-memory");
    }
}
