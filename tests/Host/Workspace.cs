using CoVaR.Gpu.Workflows.Preparation;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Host.Tests;

/// <summary>A scratch folder that holds a small simulated panel as files, with the command lines that fit it.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public Workspace(Panel? panel = null)
    {
        Panel = panel ?? Panels.Simulated(dates: 120, firms: 4);
        PreparedFiles.WritePanel(Root, Panel);
    }

    public Panel Panel { get; }

    public string Root => scratch.Root;

    public string this[string relativePath] => scratch[relativePath];

    public string Write(string relativePath, string text) => scratch.Write(relativePath, text);

    /// <summary>A command on the panel, quick and without a report. An option in <paramref name="options"/> replaces its default here.</summary>
    public string[] Line(string command, string folder, params string[] options)
    {
        string[][] defaults =
        [
            ["--system", "SYS"],
            ["--ess", "100"],
            ["--backend", "cpu"],
            ["--no-report"],
            ["--returns", this["returns.csv"]],
            ["--state", this["state.csv"]],
        ];
        return [command, .. defaults.Where(option => !options.Contains(option[0])).SelectMany(option => option), "--out", this[folder], .. options];
    }

    public ChildProcess Fit(string folder, params string[] options) => Tool.Run(Line("fit", folder, options));

    /// <summary>Writes a study of the panel. The lines given are lines 1, 2, … of the file.</summary>
    public string Study(params string[] lines)
    {
        string[] defaults =
        [
            "returns = 'returns.csv'",
            "state = 'state.csv'",
            "system = 'SYS'",
            "ess = 100",
            "backend = 'cpu'",
            "no-report = true",
            "out = 'out'",
        ];
        var firstTable = lines.TakeWhile(line => !line.StartsWith('[')).Count();
        var unset = defaults.Where(line => !lines.Any(own => own.StartsWith(line.Split('=')[0], StringComparison.Ordinal)));
        return Write("study.toml", string.Join('\n', [.. lines[..firstTable], .. unset, .. lines[firstTable..]]));
    }

    public PlainCsv[] Table(string relativePath) => PlainCsv.Read(this[relativePath]);

    public RunRecord Record(string folder) => RunRecordFile.Read(this[folder])!;

    /// <summary>Every file in a folder, at any depth, with forward slashes.</summary>
    public string[] Files(string folder) =>
        [
            .. Directory
                .GetFiles(this[folder], "*", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(this[folder], path).Replace('\\', '/'))
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>Both folders hold the same files with the same bytes, bar the record with its timings and what Slurm's jobs leave.</summary>
    public void AssertSameResults(string expected, string actual)
    {
        string[] Results(string folder) => [.. Files(folder).Where(file => file.Split('/')[0] is not ("run.json" or "shards" or "logs"))];
        Assert.Equal(Results(expected), Results(actual));
        Assert.All(Results(expected), file =>
            Assert.True(File.ReadAllBytes(this[$"{expected}/{file}"]).SequenceEqual(File.ReadAllBytes(this[$"{actual}/{file}"])), $"{file} differs")
        );
        Assert.Equal(Record(expected).Warnings, Record(actual).Warnings);
        Assert.Equal(Record(expected).Files.Order(), Record(actual).Files.Order());
    }

    public void Dispose() => scratch.Dispose();
}
