namespace CoVaR.Gpu;

/// <summary>How the quantiles move over time.</summary>
public enum QuantileModel
{
    /// <summary>Constant coefficients.</summary>
    Static,

    /// <summary>The intercepts and β follow local linear trends.</summary>
    Dynamic,

    /// <summary>Quantiles that follow moving volatility and correlation, filtered from earlier returns.</summary>
    Volatility,
}

/// <summary>Whether a fit in the tail borrows from the rest of the distribution.</summary>
public enum Pooling
{
    /// <summary>Each level stands on its own.</summary>
    None,

    /// <summary>The prior is centred on what the location and scale of all the data imply for the level.</summary>
    Levels,
}

/// <summary>The Markov chain. Both have the same posterior.</summary>
public enum Sampler
{
    /// <summary>Gibbs sweeps mixed with over-relaxed, Hamiltonian and collapsed moves.</summary>
    Fast,

    /// <summary>Conjugate steps only.</summary>
    Gibbs,
}

/// <summary>Where the chains run.</summary>
public enum Backend
{
    /// <summary>A GPU that passes its self-test, if the job is large enough to pay for it; otherwise <see cref="Cpu"/>.</summary>
    Auto,

    /// <summary>SIMD lanes and threads.</summary>
    Cpu,

    /// <summary>NVIDIA GPUs.</summary>
    Cuda,

    /// <summary>OpenCL devices.</summary>
    OpenCL,

    /// <summary>ILGPU's CPU accelerator, for debugging.</summary>
    Emulator,

    /// <summary>The paper's steps in plain matrix code: slow, and independent of the kernels.</summary>
    Reference,
}
