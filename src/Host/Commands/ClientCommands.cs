using System.Text.Json.Nodes;
using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Host.Usage;
using CoVaR.Gpu.Workflows;

namespace CoVaR.Gpu.Host.Commands;

/// <summary>What the Python and R packages ask of the tool. Help leaves these out, since no person needs them.</summary>
internal static class ClientCommands
{
    private static readonly OptionDefinition Tables = new("tables", "FILE", "covar's tables.", OptionArity.Many);
    private static readonly OptionDefinition Out = new("out", "DIR", "An empty folder, for 1.bin, 2.bin and so on.");

    public static IReadOnlyList<CommandDefinition> All { get; } =
    [
        new("describe", "Print each command's options as JSON.", [], Describe),
        new("export", "Write each table's values as doubles, and print its columns as a line of JSON.", [Out], Export)
        {
            Argument = Tables,
        },
    ];

    private static int Describe(Arguments arguments, Screen screen)
    {
        var commands = new JsonObject();
        foreach (var command in Application.Commands)
        {
            commands[command.Name] = new JsonArray([.. command.Options.Select(Described)]);
        }

        screen.Output.WriteLine(commands.ToJsonString());
        return ExitCode.Success;
    }

    private static JsonObject Described(OptionDefinition option) =>
        new()
        {
            ["name"] = option.Name,
            ["value"] = option.ValueLabel,
            ["arity"] = option.Arity.ToString().ToLowerInvariant(),
            ["path"] = option.IsPath,
            ["help"] = option.Help,
        };

    private static int Export(Arguments arguments, Screen screen)
    {
        var folder = arguments.Text(Out) ?? throw new UsageException("bad-usage", "Give --out DIR.", Out.Name);
        Directory.CreateDirectory(folder);
        foreach (var (place, table) in arguments.All(Tables).Index())
        {
            var target = Path.Combine(folder, $"{place + 1}.bin");
            using var values = new FileStream(target, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16);
            screen.Output.WriteLine(TableExport.Write(table, values));
        }

        return ExitCode.Success;
    }
}
