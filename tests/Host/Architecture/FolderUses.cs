using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoVaR.Gpu.Host.Tests.Architecture;

/// <summary>One folder's use of another, with an example. A project's own folder is ".".</summary>
internal sealed record FolderUse(string User, string Used, string Example);

/// <summary>
/// Finds which folders of a project use which, by having the compiler bind its source. Metadata would not do: public
/// types share one namespace whatever their folder, and constants leave no trace.
/// </summary>
internal static class FolderUses
{
    /// <param name="root">The project's folder.</param>
    /// <param name="assembly">Its assembly's name, which decides whose internals it sees.</param>
    public static List<FolderUse> In(string root, string assembly)
    {
        const string ImplicitUsings = """
            global using System; global using System.Collections.Generic; global using System.IO;
            global using System.Linq; global using System.Threading; global using System.Threading.Tasks;
            """;
        var options = new CSharpParseOptions(LanguageVersion.Preview, DocumentationMode.None);
        var trees = SourceFiles(root)
            .Select(file => CSharpSyntaxTree.ParseText(File.ReadAllText(Path.Combine(root, file)), options, file))
            .ToList();
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => Path.GetFileNameWithoutExtension(path) != assembly)
            .Select(path => MetadataReference.CreateFromFile(path));
        var compilation = CSharpCompilation.Create(
            assembly,
            trees.Append(CSharpSyntaxTree.ParseText(ImplicitUsings, options)),
            references,
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true)
        );
        return
        [
            .. trees
                .SelectMany(tree => UsesOf(compilation.GetSemanticModel(tree)))
                .DistinctBy(use => (use.User, use.Used)),
        ];
    }

    /// <summary>The project's folders that hold source.</summary>
    public static IEnumerable<string> Folders(string root) => SourceFiles(root).Select(FolderOf).Distinct();

    /// <summary>The uses that lie on a cycle: those whose used folder leads back to the user.</summary>
    public static List<FolderUse> OnCycles(List<FolderUse> uses)
    {
        var next = uses.ToLookup(use => use.User, use => use.Used);
        bool Leads(string from, string to, HashSet<string> seen) =>
            from == to || (seen.Add(from) && next[from].Any(step => Leads(step, to, seen)));

        return uses.FindAll(use => Leads(use.Used, use.User, []));
    }

    private static IEnumerable<string> SourceFiles(string root) =>
        Directory
            .GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(root, path).Replace('\\', '/'))
            .Where(file => file.Split('/')[0] is not ("bin" or "obj"))
            .Order(StringComparer.Ordinal);

    private static IEnumerable<FolderUse> UsesOf(SemanticModel model)
    {
        var file = model.SyntaxTree.FilePath;
        foreach (var name in model.SyntaxTree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
        {
            var found = model.GetSymbolInfo(name);
            var symbol = found.Symbol ?? found.CandidateSymbols.FirstOrDefault();

            // A namespace, a tuple's element and an anonymous type belong to no one folder.
            if (
                symbol is null or INamespaceSymbol
                || symbol.ContainingType is { IsTupleType: true } or { IsAnonymousType: true }
            )
            {
                continue;
            }

            var home = symbol is INamedTypeSymbol { IsTupleType: true }
                ? null
                : symbol.Locations.FirstOrDefault()?.SourceTree?.FilePath;
            if (home is not null && FolderOf(home) != FolderOf(file))
            {
                yield return new FolderUse(FolderOf(file), FolderOf(home), $"{file} uses {symbol.Name} of {home}");
            }
        }
    }

    private static string FolderOf(string file) =>
        file.Contains('/', StringComparison.Ordinal) ? file[..file.LastIndexOf('/')] : ".";
}
