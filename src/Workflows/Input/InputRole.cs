namespace CoVaR.Gpu.Workflows.Input;

/// <summary>What a file was given as.</summary>
internal enum InputRole
{
    Returns,
    Prices,
    State,
    Firm,
    Groups,
}
