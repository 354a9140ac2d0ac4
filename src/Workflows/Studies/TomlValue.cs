using System.Globalization;
using CoVaR.Gpu.Workflows.Input;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace CoVaR.Gpu.Workflows.Studies;

/// <summary>
/// A value in a TOML file, with its line: a scalar as the text that an option would take, a list, or a table. Just one
/// of the three is set.
/// </summary>
internal sealed record TomlValue(
    int Line,
    string? Text = null,
    IReadOnlyList<TomlValue>? Items = null,
    OrderedDictionary<string, TomlValue>? Table = null
)
{
    private const int MostBytes = 1 << 20;

    /// <summary>The file's top-level table, in the order written.</summary>
    /// <exception cref="InputException">The file is missing or is not TOML.</exception>
    public static OrderedDictionary<string, TomlValue> Read(string path, Remarks remarks)
    {
        var document = Parse(path, TextOf(path, remarks));
        var root = new OrderedDictionary<string, TomlValue>();
        Add(root, document.KeyValues);
        foreach (var table in document.Tables)
        {
            InputException.Unless(
                table is not TableArraySyntax,
                "bad-axis",
                $"{path}, line {LineOf(table)}: a study has no [[...]] tables. Write an axis as [axes.NAME]."
            );
            Add(Descend(root, Steps(table.Name!), LineOf(table.Name!)), table.Items);
        }

        return root;
    }

    private static string TextOf(string path, Remarks remarks)
    {
        InputException.Unless(
            File.Exists(path),
            "study-not-found",
            $"The study {path} {(Directory.Exists(path) ? "is a folder" : "does not exist")}."
        );
        InputException.Unless(
            new FileInfo(path).Length <= MostBytes,
            "study-too-large",
            $"{path} is over 1 MB, which is too large for a study."
        );
        var bytes = File.ReadAllBytes(path);
        var encoding = TextEncoding.Detect(path, bytes, hint: null, remarks, out _);

        // The parser refuses the replacement character, though a stray byte in a comment does no harm.
        return encoding
            .GetString(bytes)
            .TrimStart('\uFEFF')
            .Replace('\uFFFD', '?')
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n');
    }

    private static DocumentSyntax Parse(string path, string text)
    {
        try
        {
            var document = SyntaxParser.Parse(text, path, validate: true);
            return
                document
                    .Diagnostics.Where(message => message.Kind == DiagnosticMessageKind.Error)
                    .MinBy(message => message.Span.Start.Line)
                    is { } first
                ? throw Invalid(path, text, first)
                : document;
        }
        catch (TomlException problem)
        {
            throw new InputException("bad-toml", $"{path} is not valid TOML: {problem.Message}", problem);
        }
    }

    private static InputException Invalid(string path, string text, DiagnosticMessage problem)
    {
        var start = problem.Span.Start;
        var line = text.Split('\n').ElementAtOrDefault(start.Line) ?? "";
        return new InputException(
            "bad-toml",
            $"{path}, line {start.Line + 1}, column {start.Column + 1} is not valid TOML: {problem.Message.TrimEnd('.')}.{Advice(line)}"
        );
    }

    /// <summary>A sentence, led by a space, on the commonest mistakes in a line that does not parse.</summary>
    private static string Advice(string line)
    {
        if (line.Contains('\\', StringComparison.Ordinal))
        {
            return " Write a path with / or inside 'single quotes'.";
        }

        if (line.AsSpan().ContainsAny("“”‘’\u00A0"))
        {
            return " The line has curly quotes or a no-break space: retype them.";
        }

        var isBareValue = line.Contains('=', StringComparison.Ordinal) && !line.AsSpan().ContainsAny("\"'[{");
        return isBareValue ? " Text needs quotes, a list [brackets], and a number a decimal point." : "";
    }

    private static void Add(OrderedDictionary<string, TomlValue> table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var steps = Steps(pair.Key!);
            Descend(table, steps[..^1], LineOf(pair.Key!))[steps[^1]] = Of(pair.Value!, LineOf(pair.Key!));
        }
    }

    /// <summary>The parser has already refused a key that is defined twice, or as both a value and a table.</summary>
    private static OrderedDictionary<string, TomlValue> Descend(
        OrderedDictionary<string, TomlValue> table,
        string[] steps,
        int line
    ) =>
        steps.Aggregate(
            table,
            (parent, step) =>
                parent.GetValueOrDefault(step)?.Table ?? (parent[step] = new TomlValue(line, Table: [])).Table!
        );

    private static string[] Steps(KeySyntax key) =>
        [
            .. key
                .DotKeys.Select(dotted => dotted.Key)
                .Prepend(key.Key)
                .Select(step =>
                    step is StringValueSyntax quoted ? quoted.Value ?? "" : ((BareKeySyntax)step!).Key!.Text!
                ),
        ];

    private static TomlValue Of(ValueSyntax value, int line)
    {
        if (value is InlineTableSyntax inline)
        {
            var table = new OrderedDictionary<string, TomlValue>();
            Add(table, inline.Items.Select(item => item.KeyValue!));
            return new TomlValue(line, Table: table);
        }

        return value switch
        {
            ArraySyntax array => new(line, Items: [.. array.Items.Select(item => Of(item.Value!, line))]),
            StringValueSyntax text => new(line, text.Value ?? ""),
            BooleanValueSyntax flag => new(line, flag.Value ? "true" : "false"),
            DateTimeValueSyntax date => new(line, date.Token!.Text),
            FloatValueSyntax number => new(line, number.Token!.Text!.Replace("_", "", StringComparison.Ordinal)),
            IntegerValueSyntax { Token.Text: ['0', 'x' or 'o' or 'b', ..] } whole => new(
                line,
                whole.Value.ToString(CultureInfo.InvariantCulture)
            ),
            _ => new(line, ((IntegerValueSyntax)value).Token!.Text!.Replace("_", "", StringComparison.Ordinal)),
        };
    }

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;
}
