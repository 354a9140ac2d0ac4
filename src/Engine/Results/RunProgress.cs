namespace CoVaR.Gpu;

/// <summary>How far a run has come.</summary>
/// <param name="FitsDone">Fits that have ended, in whatever way.</param>
/// <param name="Fits">All the fits to run.</param>
public readonly record struct RunProgress(int FitsDone, int Fits);
