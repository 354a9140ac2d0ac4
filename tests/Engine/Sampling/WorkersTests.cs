using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Tests.Sampling;

public class WorkersTests
{
    /// <summary>Each body waits for all the others, so a loop ends only if every one has a thread of its own.</summary>
    [Fact]
    public void Every_loop_gets_all_its_threads_at_once_and_the_callers_ambient_values()
    {
        var ambient = new AsyncLocal<int>();
        for (var loop = 1; loop <= 300; loop++)
        {
            var threads = 2 + (loop % 5);
            var met = 0;
            using var barrier = new Barrier(threads);
            ambient.Value = loop;
            new Workers(threads).For(threads, _ => Interlocked.Add(ref met, barrier.SignalAndWait(TimeSpan.FromMinutes(1)) ? ambient.Value : 0));
            Assert.Equal(threads * loop, met);
        }
    }
}
