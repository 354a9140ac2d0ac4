using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Workflows.Jobs;

/// <summary>How a job carries on from the results that its folder holds.</summary>
internal interface IUpdate
{
    /// <summary>The first date to compute in any scenario; null if the folder is up to date.</summary>
    /// <exception cref="InputException">The folder cannot be carried on.</exception>
    DateOnly? FirstDate();

    /// <summary>Turns the folder into one that the job resumes, and returns the record by which to claim it.</summary>
    /// <exception cref="InputException">The folder cannot be carried on, and is as it was.</exception>
    RunRecord Begin(RunRecord wanted);
}
