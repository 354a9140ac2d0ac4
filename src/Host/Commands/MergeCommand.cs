using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Host.Usage;
using CoVaR.Gpu.Workflows;

namespace CoVaR.Gpu.Host.Commands;

/// <summary><c>covar merge</c>: joins a run's shards into the folder that the plain run would have written.</summary>
internal static class MergeCommand
{
    private static readonly OptionDefinition Folders = new(
        "shard-folders",
        "DIR",
        "The result folders of all the shards, in any order.",
        OptionArity.Many
    );

    public static CommandDefinition Definition { get; } =
        new("merge", "Join the shards of a run into one result folder.", Study.OptionsOf("merge"), Run)
        {
            Argument = Folders,
        };

    private static int Run(Arguments arguments, Screen screen)
    {
        var options = arguments.For(Definition.Options);
        var folder = options.GetValueOrDefault("out")?[0] ?? "the result folder";
        return Conclusion.Reach(
            folder,
            screen,
            (notify, cancellation) => StudyResults.Merge(arguments.All(Folders), options, notify, cancellation)
        );
    }
}
