using System.Runtime.InteropServices;

namespace CoVaR.Gpu.Tests.Device;

/// <summary>
/// Steers a stand-in driver that this process has loaded. <c>standins/driver.h</c> lists the settings.
/// </summary>
internal sealed unsafe class StandInDriver(nint library)
{
    public long Get(string name)
    {
        var get = (delegate* unmanaged<string, long>)NativeLibrary.GetExport(library, "standin_get");
        return get(name);
    }

    /// <summary>Changes a setting until the result is disposed.</summary>
    public IDisposable Set(string name, long value)
    {
        var before = Get(name);
        Write(name, value);
        return new Undo(() => Write(name, before));
    }

    /// <summary>Collects between each copy's being queued and made, until the result is disposed.</summary>
    public IDisposable CollectDuringCopies()
    {
        BeforeCopy(&Collect);
        return new Undo(() => BeforeCopy(null));
    }

    [UnmanagedCallersOnly]
    private static void Collect() => CollectorStress.Collect();

    private void Write(string name, long value)
    {
        var set = (delegate* unmanaged<string, long, void>)NativeLibrary.GetExport(library, "standin_set");
        set(name, value);
    }

    private void BeforeCopy(delegate* unmanaged<void> function)
    {
        var register = (delegate* unmanaged<void*, void>)NativeLibrary.GetExport(library, "standin_before_copy");
        register(function);
    }

    private sealed class Undo(Action undo) : IDisposable
    {
        public void Dispose() => undo();
    }
}
