using System.CommandLine;
using CoVaR.Gpu.Data;
using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Host.Usage;
using CoVaR.Gpu.Workflows;

namespace CoVaR.Gpu.Host.Commands;

/// <summary>
/// The entry point: parses the command line, runs a command, and turns a user's mistake into a message and exit 2.
/// </summary>
internal static class Application
{
    /// <summary>The option that every command takes.</summary>
    public static OptionDefinition Progress { get; } =
        new(
            "progress",
            "text|json",
            "With json, standard error has one event a line for a program to read. Default: text."
        );

    public static IReadOnlyList<CommandDefinition> Commands { get; } =
    [
        StudyCommands.Demo,
        StudyCommands.Fit,
        PrepareCommand.Definition,
        StudyCommands.Monitor,
        StudyCommands.Backtest,
        StudyCommands.Run,
        SubmitCommand.Definition,
        MergeCommand.Definition,
        ReportCommand.Definition,
        DevicesCommand.Definition,
    ];

    public static int Run(IReadOnlyList<string> arguments, Screen screen)
    {
        screen = screen with { IsJson = WantsJson(arguments) };
        var root = new RootCommand("Bayesian VaR, CoVaR and ΔCoVaR, from downloaded files to a report.");
        foreach (var definition in Commands)
        {
            root.Add(Build(definition, screen));
        }

        foreach (var definition in ClientCommands.All)
        {
            var command = Build(definition, screen);
            command.Hidden = true;
            root.Add(command);
        }

        try
        {
            var parsed = Parse(root, arguments.Count == 0 ? ["--help"] : arguments);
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
        catch (UsageException problem)
        {
            screen.Fail(problem.Code, problem.Message, problem.Option);
        }
        catch (InputException problem)
        {
            screen.Fail(problem.Code, problem.Message, problem.Setting);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            screen.Fail("file-error", problem.Message);
        }

        return ExitCode.BadInput;
    }

    private static ParseResult Parse(RootCommand root, IReadOnlyList<string> arguments)
    {
        // No response files: a name or a path may start with '@'.
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var parsed = root.Parse(arguments, configuration);

        // In 'covar run --firm a.csv study.toml' the parser takes the study for one more of the option's files.
        var study = arguments.ToList().FindIndex(word => word.EndsWith(".toml", StringComparison.OrdinalIgnoreCase));
        var options = arguments.Where((_, at) => at > 0 && at != study);
        return parsed.Errors.Count > 0 && parsed.CommandResult.Command.Arguments.Count > 0 && study > 1
            ? root.Parse([arguments[0], arguments[study], .. options], configuration)
            : parsed;
    }

    /// <summary>
    /// Looks at the words themselves, so that even a command line that does not parse is answered in JSON.
    /// </summary>
    private static bool WantsJson(IReadOnlyList<string> arguments)
    {
        var words = arguments.SelectMany(word => word.Split(['=', ':'], 2)).ToList();
        return words.Zip(words.Skip(1)).Contains((Progress.Spelled, "json"));
    }

    private static Command Build(CommandDefinition definition, Screen screen)
    {
        var command = new Command(definition.Name, definition.Help);
        var options = definition.Options.Append(Progress).ToDictionary(option => option, Build);
        foreach (var option in options.Values)
        {
            command.Add(option);
        }

        var argument = definition.Argument is null ? null : BuildArgument(definition.Argument);
        if (argument is not null)
        {
            command.Add(argument);
        }

        command.SetAction(parsed =>
        {
            var given = new Dictionary<string, string[]>();
            if (argument is not null)
            {
                given[definition.Argument!.Name] = parsed.GetRequiredValue(argument);
            }

            foreach (var (declared, option) in options)
            {
                if (parsed.GetResult(option) is { Implicit: false } result)
                {
                    given[declared.Name] = [.. result.Tokens.Select(token => token.Value)];
                }
            }

            var arguments = new Arguments(given);
            return arguments.Text(Progress) is { } style and not ("text" or "json")
                ? throw Arguments.Refusal(Progress, style, "text or json")
                : definition.Run(arguments, screen);
        });
        return command;
    }

    private static Argument<string[]> BuildArgument(OptionDefinition declared) =>
        new(declared.ValueLabel)
        {
            Description = declared.Help,
            CustomParser = result => [.. result.Tokens.Select(token => token.Value)],
            Arity = declared.Arity == OptionArity.Many ? ArgumentArity.OneOrMore : ArgumentArity.ExactlyOne,
        };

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
            token.Type == System.CommandLine.Parsing.TokenType.Argument
            && token.Value.StartsWith("--", StringComparison.Ordinal)
        );
        if (unknown is not null && command is not RootCommand)
        {
            throw new UsageException(
                "unknown-option",
                $"'covar {command.Name}' has no option '{unknown.Value}'.{Spelling.Hint(unknown.Value, command.Options.Select(option => option.Name))}"
            );
        }

        if (parsed.Errors.Count == 0)
        {
            return;
        }

        if (command is RootCommand && parsed.UnmatchedTokens is [var typed, ..])
        {
            var hint = Spelling.Hint(typed, Commands.Select(known => known.Name));
            throw new UsageException("unknown-command", $"There is no command '{typed}'.{hint}");
        }

        var help = command is RootCommand ? "covar --help" : $"covar {command.Name} --help";
        throw new UsageException("bad-usage", $"{parsed.Errors[0].Message} See '{help}'.");
    }
}
