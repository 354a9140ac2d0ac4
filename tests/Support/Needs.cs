namespace CoVaR.Gpu.TestSupport;

/// <summary>What a test needs beyond the .NET SDK. A missing need skips the test, except in CI, where it fails it.</summary>
public static class Needs
{
    /// <summary>The root of the checkout.</summary>
    public static string Checkout { get; } = FindCheckout();

    /// <summary>
    /// The path of a file or folder under <c>../shared</c>. That folder is not ours to ship, so without it the test skips,
    /// in CI too. Where the folder is there, anything missing from it fails the test.
    /// </summary>
    public static string Shared(string relativePath)
    {
        var shared = Path.GetFullPath(Path.Combine(Checkout, "..", "shared"));
        Skip.IfNot(Directory.Exists(shared), "Needs the folder ../shared.");
        var path = Path.GetFullPath(Path.Combine(shared, relativePath));
        Assert.True(Path.Exists(path), $"../shared has no {relativePath}.");
        return path;
    }

    /// <summary>The path of a program on PATH.</summary>
    public static string Program(string name)
    {
        var path = FindProgram(name);
        That(path is not null, $"{name} on PATH");
        return path!;
    }

    /// <summary>The path of Rscript, with these packages installed.</summary>
    public static string R(params string[] packages)
    {
        var rscript = Program("Rscript");
        foreach (var package in packages)
        {
            var probe = ChildProcess.Run(rscript, ["-e", $"quit(status = !nzchar(system.file(package = '{package}')))"]);
            That(probe.ExitCode == 0, $"the R package {package}");
        }

        return rscript;
    }

    /// <summary>The path of a Python that can import these modules: the one on PATH, or else the system's, which has Debian's packages.</summary>
    public static string Python(params string[] modules)
    {
        var python = new[] { FindProgram("python3"), "/usr/bin/python3" }.FirstOrDefault(path =>
            File.Exists(path) && ChildProcess.Run(path, ["-c", $"import {string.Join(", ", modules)}"]).ExitCode == 0
        );
        That(python is not null, $"Python with {string.Join(", ", modules)}");
        return python!;
    }

    public static void That(bool present, string what)
    {
        Assert.True(present || Environment.GetEnvironmentVariable("CI") != "true", $"CI must provide {what}.");
        Skip.IfNot(present, $"Needs {what}.");
    }

    public static string? FindProgram(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            .FirstOrDefault(File.Exists);

    private static string FindCheckout()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "CoVaR.Gpu.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
