using CoVaR.Gpu.Workflows.Preparation;

namespace CoVaR.Gpu.Bench;

/// <summary>The folder of real data, which the project does not ship.</summary>
internal sealed class MarketData(string folder)
{
    /// <summary>The paper's 19 firms, weekly, with six state and three firm variables.</summary>
    public InputSettings Us19 =>
        new()
        {
            Returns = [this["us19/returns_weekly.csv"]],
            State = [this["us19/state_weekly.csv"]],
            Firm = [this["us19/firm_weekly.csv"]],
        };

    public string this[string relativePath] => Path.GetFullPath(Path.Combine(folder, relativePath));
}
