using CoVaR.Gpu.Data;
using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Preparation;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Studies;

/// <summary>
/// Reads a study: its keys are the options of <c>covar fit</c>, and a list of alternatives makes an axis.
/// </summary>
internal sealed class StudyFile
{
    private const string NamedAxes = "axes";
    private const string Command = "command";
    private const int LongestLabel = 60;

    private readonly string path;
    private readonly List<Setting> fixedSettings = [];
    private readonly List<Axis> axes = [];

    private bool isMonitor;

    private StudyFile(string path) => this.path = path;

    /// <exception cref="InputException">The file is not a study. The message names the line.</exception>
    public static StudyDesign Read(string path, Remarks remarks)
    {
        var file = new StudyFile(path);
        var root = TomlValue.Read(path, remarks);
        if (root.Remove(Command, out var command))
        {
            file.isMonitor = command.Text is "fit" or "monitor"
                ? command.Text == "monitor"
                : throw file.At(command.Line, "bad-option-value", $"{Command} is \"fit\" or \"monitor\".");
        }

        if (root.Remove(NamedAxes, out var named))
        {
            file.AddNamedAxes(named);
        }

        foreach (var (option, value) in file.Options(root))
        {
            file.Add(option, value);
        }

        return new StudyDesign(path, file.fixedSettings, [.. file.axes.OrderBy(axis => axis.Line)])
        {
            IsMonitor = file.isMonitor,
        };
    }

    /// <summary>
    /// Where an option takes several values, a flat list is one setting and a list of lists has alternatives. Models
    /// and firm files are exceptions, as are regressors written as on the command line: ["A,B", "none"] can only be two
    /// sets.
    /// </summary>
    private static bool ListsAlternatives(OptionDefinition option, IReadOnlyList<TomlValue> items) =>
        option.Arity is OptionArity.One or OptionArity.Flag
        || option == ModelOptions.Model
        || option == InputOptions.Firm
        || items.Any(item => item.Items is not null || MeansDefault(option, item))
        || (
            (option == InputOptions.Use || option == MeasureOptions.Measures)
            && items.Any(item => item.Text is "none" || item.Text?.Contains(',', StringComparison.Ordinal) == true)
        );

    private static bool MeansDefault(OptionDefinition option, TomlValue value) =>
        value.Text is "default" || (option == InputOptions.Use && value.Text is "all");

    /// <summary>
    /// Without commas, so that a scenario's name needs no quotes in CSV. A long one gives way to its number.
    /// </summary>
    private static string Label(TomlValue value, int place) =>
        (
            value.Text
            ?? (value.Items is { Count: > 0 } items ? string.Join('+', items.Select(item => item.Text)) : "none")
        )
            .Replace(", ", "+", StringComparison.Ordinal)
            .Replace(',', '+')
            is { Length: <= LongestLabel } label
            ? label
            : $"{place + 1}";

    private void Add(OptionDefinition option, TomlValue value)
    {
        var alternatives = value.Items is { Count: > 0 } items && ListsAlternatives(option, items) ? items : [value];
        if (alternatives is [var only])
        {
            fixedSettings.Add(SettingOf(option, only));
            return;
        }

        AddAxis(
            new Axis(
                option.Name,
                [
                    .. alternatives.Select(
                        (item, place) => new Alternative(Label(item, place), [SettingOf(option, item)])
                    ),
                ],
                value.Line
            )
        );
    }

    private void AddNamedAxes(TomlValue named)
    {
        const string Form =
            "Write an axis as [axes.NAME], with a line such as crisis = { from = 2007-07-01, to = 2009-06-30 } for each alternative.";
        OrderedDictionary<string, TomlValue> TableOf(TomlValue value) =>
            value.Table ?? throw At(value.Line, "bad-axis", Form);

        foreach (var (name, axis) in TableOf(named))
        {
            Alternative[] alternatives =
            [
                .. TableOf(axis)
                    .Select(pair => new Alternative(
                        pair.Key,
                        [.. Options(TableOf(pair.Value)).Select(line => SettingOf(line.Option, line.Value))]
                    )),
            ];
            AddAxis(
                alternatives.Length > 0 && name.Length > 0
                    ? new Axis(name, alternatives, axis.Line)
                    : throw At(axis.Line, "bad-axis", Form)
            );
        }
    }

    private void AddAxis(Axis axis)
    {
        if (axis.Options.FirstOrDefault(RunOptions.All.Contains) is { } wholeRun)
        {
            throw At(
                axis.Line,
                "bad-axis",
                $"{wholeRun.Name} holds for the whole run, so it cannot have alternatives."
            );
        }

        if (
            axis.Alternatives.CountBy(alternative => alternative.Label).FirstOrDefault(label => label.Value > 1).Key is
            { } repeated
        )
        {
            throw At(axis.Line, "bad-axis", $"{axis.Name} lists '{repeated}' twice.");
        }

        if (axes.Exists(other => other.Name == axis.Name))
        {
            throw At(axis.Line, "bad-axis", $"Two axes are named '{axis.Name}'.");
        }

        axes.Add(axis);
    }

    /// <summary>The table's keys as options. An underscore may stand for a dash.</summary>
    private List<(OptionDefinition Option, TomlValue Value)> Options(OrderedDictionary<string, TomlValue> table)
    {
        var found = new List<(OptionDefinition Option, TomlValue Value)>();
        foreach (var (key, value) in table)
        {
            var option = OptionNamed(key, value.Line);
            if (found.Exists(earlier => earlier.Option == option))
            {
                throw At(value.Line, "repeated-option", $"{option.Name} is set twice.", option);
            }

            found.Add((option, value));
        }

        return found;
    }

    private OptionDefinition OptionNamed(string key, int line)
    {
        bool IsNamed(OptionDefinition option) => option.Name == key.Replace('_', '-');

        List<OptionDefinition> known = [.. FitOptions.All, .. isMonitor ? WindowOptions.All.ToList() : []];
        if (known.Find(IsNamed) is { } found)
        {
            return found;
        }

        var hint = WindowOptions.All.Any(IsNamed)
            ? $" For a monitor, add the line {Command} = \"monitor\"."
            : Spelling.Hint(key.TrimStart('-'), [.. known.Select(option => option.Name), NamedAxes, Command]);
        throw At(line, "unknown-option", $"'{key}' is not an option of 'covar {(isMonitor ? "monitor" : "fit")}'.{hint}");
    }

    private Setting SettingOf(OptionDefinition option, TomlValue value)
    {
        var takesSeveral = option.Arity is not (OptionArity.One or OptionArity.Flag);
        IReadOnlyList<string> texts = value switch
        {
            _ when MeansDefault(option, value) => [],
            { Text: { } text } => [text],
            { Items: [] } when option == InputOptions.Use || option == MeasureOptions.Measures => ["none"],
            { Items: [] } when option.Arity is OptionArity.Many or OptionArity.Repeated => [],
            { Items: [] } => throw At(value.Line, "bad-option-value", $"{option.Name} has an empty list.", option),
            { Items: { } items } when takesSeveral && items.All(item => item.Text is not null) =>
            [
                .. items.Select(item => item.Text!),
            ],
            _ => throw At(
                value.Line,
                "bad-option-value",
                $"{option.Name} takes {(takesSeveral ? "a value or a list of values" : "one value")} here, not {(value.Table is null ? "this list" : "a table")}.",
                option
            ),
        };
        return new Setting(
            option,
            option.IsPath
                ?
                [
                    .. texts
                        .Select(text => Beside(text, option, value.Line))
                        .SelectMany(file => option.Arity == OptionArity.Many ? Matches(file, value.Line) : [file]),
                ]
                : texts,
            value.Line
        );
    }

    /// <summary>A path as seen from the study's folder, so that the study runs from anywhere.</summary>
    private string Beside(string file, OptionDefinition option, int line)
    {
        if (string.IsNullOrWhiteSpace(file) || file.Any(char.IsControl))
        {
            throw At(
                line,
                "bad-option-value",
                $"'{file}' is no path for {option.Name}. Write a path with / or inside 'single quotes'.",
                option
            );
        }

        var full = Path.GetFullPath(Path.Combine(Path.GetDirectoryName(path) ?? "", file));
        return Path.IsPathRooted(path) || Path.IsPathRooted(file) ? full : Path.GetRelativePath(".", full);
    }

    private string[] Matches(string pattern, int line) =>
        Wildcards.Matches(pattern) is [_, ..] files
            ? files
            : throw At(line, "no-file-matches", $"No file matches {pattern}.");

    private InputException At(int line, string code, string message, OptionDefinition? option = null) =>
        new(code, $"{path}, line {line}: {message}") { Setting = option?.Name };
}
