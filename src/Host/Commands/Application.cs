using System.CommandLine;
using CoVaR.Gpu.Data;
using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Workflows.Options;

namespace CoVaR.Gpu.Host.Commands;

/// <summary>The entry point: parses the command line, runs a command, and turns a user's mistake into a message and exit 2.</summary>
internal static class Application
{
    public static IReadOnlyList<CommandDefinition> Commands { get; } =
    [
        DemoCommand.Definition,
        FitCommand.Definition,
        PrepareCommand.Definition,
        BacktestCommand.Definition,
        RunCommand.Definition,
        SubmitCommand.Definition,
        MergeCommand.Definition,
        ReportCommand.Definition,
        DevicesCommand.Definition,
    ];

    public static int Run(IReadOnlyList<string> arguments, Screen screen)
    {
        var root = new RootCommand("Bayesian VaR, CoVaR and ΔCoVaR, from downloaded files to a report.");
        foreach (var definition in Commands)
        {
            root.Add(Build(definition, screen));
        }

        try
        {
            // No response files: a name or a path may start with '@'.
            var parsed = root.Parse(arguments.Count == 0 ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
            RefuseBadUsage(parsed);
            return parsed.Invoke(
                new InvocationConfiguration
                {
                    Output = screen.Output,
                    Error = screen.Error,
                    EnableDefaultExceptionHandler = false,
                }
            );
        }
        catch (Exception problem) when (problem is InputException or IOException or UnauthorizedAccessException)
        {
            screen.Fail(problem.Message);
            return ExitCode.BadInput;
        }
    }

    private static Command Build(CommandDefinition definition, Screen screen)
    {
        var command = new Command(definition.Name, definition.Help);
        var options = definition.Options.ToDictionary(option => option, Build);
        foreach (var option in options.Values)
        {
            command.Add(option);
        }

        Argument<string[]>? argument = null;
        if (definition.Argument is { } positional)
        {
            command.Add(
                argument = new(positional.ValueLabel)
                {
                    Description = positional.Help,
                    CustomParser = result => [.. result.Tokens.Select(token => token.Value)],
                    Arity = positional.Arity == OptionArity.Many ? ArgumentArity.OneOrMore : ArgumentArity.ExactlyOne,
                }
            );
        }

        command.SetAction(parsed =>
        {
            var values = argument is null ? OptionValues.Empty : OptionValues.Empty.With(definition.Argument!, parsed.GetRequiredValue(argument));
            foreach (var (declared, option) in options)
            {
                if (parsed.GetResult(option) is { Implicit: false } result)
                {
                    values = values.With(declared, declared.Arity == OptionArity.Flag ? ["true"] : [.. result.Tokens.Select(token => token.Value)]);
                }
            }

            return definition.Run(values, screen);
        });
        return command;
    }

    private static Option Build(OptionDefinition declared)
    {
        Option option = declared.Arity switch
        {
            OptionArity.Flag => new Option<bool>(declared.Spelled) { Arity = ArgumentArity.Zero },
            OptionArity.One or OptionArity.List => new Option<string>(declared.Spelled),
            _ => new Option<string[]>(declared.Spelled)
            {
                Arity = ArgumentArity.OneOrMore,
                AllowMultipleArgumentsPerToken = declared.Arity == OptionArity.Many,
            },
        };
        option.Description = declared.Help;
        option.HelpName = declared.ValueLabel;
        return option;
    }

    private static void RefuseBadUsage(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;

        // The parser would take a mistyped option that follows a list of files for one more file.
        var unknown = parsed.Tokens.FirstOrDefault(token =>
            token.Type == System.CommandLine.Parsing.TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal)
        );
        if (unknown is not null && command is not RootCommand)
        {
            throw new InputException(
                $"'covar {command.Name}' has no option '{unknown.Value}'.{Spelling.Hint(unknown.Value, command.Options.Select(option => option.Name))}"
            );
        }

        if (parsed.Errors.Count == 0)
        {
            return;
        }

        throw new InputException(
            command is RootCommand && parsed.UnmatchedTokens is [var typed, ..]
                ? $"There is no command '{typed}'.{Spelling.Hint(typed, command.Subcommands.Select(known => known.Name))}"
                : $"{parsed.Errors[0].Message} See 'covar {(command is RootCommand ? "" : command.Name + " ")}--help'."
        );
    }
}
