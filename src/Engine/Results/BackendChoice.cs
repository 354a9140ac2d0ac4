namespace CoVaR.Gpu;

/// <summary>The back end that a run used.</summary>
public sealed record BackendChoice
{
    internal BackendChoice() { }

    /// <summary>The back end; never <see cref="Backend.Auto"/>.</summary>
    public Backend Backend { get; internal init; }

    /// <summary>The devices, or the processor's vector width.</summary>
    public string Device { get; internal init; } = "";

    /// <summary>Why <see cref="Backend.Auto"/> chose it; empty if it was named.</summary>
    public string Reason { get; internal init; } = "";
}
