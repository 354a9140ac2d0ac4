namespace CoVaR.Gpu;

/// <summary>A device was lost or ran out of memory during a run. Results already delivered stand.</summary>
/// <param name="message">The device, what happened, and what to try.</param>
/// <param name="innerException">The driver's error, if any.</param>
public sealed class DeviceException(string message, Exception? innerException = null) : Exception(message, innerException);
