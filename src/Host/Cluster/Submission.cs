using System.Diagnostics;
using System.Text;
using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Host.Usage;

namespace CoVaR.Gpu.Host.Cluster;

/// <summary>Runs the text of a <see cref="SlurmScript"/>, and passes on what it and Slurm say.</summary>
internal static class Submission
{
    public static void CheckSlurmIsHere()
    {
        var places = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        if (!places.Any(place => File.Exists(Path.Combine(place, "sbatch"))))
        {
            throw new UsageException(
                "slurm-missing",
                "Slurm's sbatch is not on PATH. Run this on the cluster, or give --dry-run to see the script."
            );
        }
    }

    public static void Run(string script, Screen screen)
    {
        using var shell = Process.Start(
            new ProcessStartInfo("/bin/sh")
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardInputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            }
        )!;
        var output = shell.StandardOutput.ReadToEndAsync();
        var error = shell.StandardError.ReadToEndAsync();
        shell.StandardInput.Write(script);
        shell.StandardInput.Close();
        shell.WaitForExit();

        Array.ForEach(Lines(output.Result), screen.Print);
        var remarks = Lines(error.Result);
        if (shell.ExitCode == SlurmScript.MergeNotQueued)
        {
            throw new UsageException(
                "slurm-refused-merge",
                $"Slurm refused the merge. {string.Join(' ', remarks)} Any shards that were submitted will still run. "
                    + "Merge them by hand, or once they have ended submit again with another --merge-partition.",
                SlurmOptions.MergePartition.Name
            );
        }

        if (shell.ExitCode != 0)
        {
            throw new UsageException("slurm-refused", $"Slurm refused the job. {string.Join(' ', remarks)}");
        }

        Array.ForEach(remarks, remark => screen.Tell(new Notice(NoticeKind.Warning, "slurm-message", remark)));
    }

    private static string[] Lines(string printed) =>
        printed.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
}
