using System.Reflection;
using System.Runtime.CompilerServices;

namespace CoVaR.Gpu.Host.Tests.Architecture;

public class ArchitectureTests
{
    /// <summary>The assemblies of src, each of which may refer only to those before it.</summary>
    private static readonly string[] Assemblies = ["CoVaR.Gpu.Kernels", "CoVaR.Gpu", "CoVaR.Gpu.Workflows", "covar"];

    /// <summary>Each project, its assembly and its top folders, of which each may use only those before it.</summary>
    public static TheoryData<string, string, string> Layers { get; } =
        new()
        {
            { "Kernels", "CoVaR.Gpu.Kernels", "Lanes . Algebra Random Static Dynamic Summaries" },
            {
                "Engine",
                "CoVaR.Gpu",
                "Numerics Data Settings Results Diagnostics Sampling Backends Posteriors Formulas Fitting "
                    + "Imputation Models Measures Risk Backtesting Running ."
            },
            {
                "Workflows",
                "CoVaR.Gpu.Workflows",
                "Output Input Options Preparation Settings Results Report Jobs Monitoring Studies Demo ."
            },
            { "Host", "covar", "Usage Terminal Cluster Commands ." },
        };

    [Theory]
    [MemberData(nameof(Layers))]
    public void No_folder_lies_on_a_cycle_or_uses_a_later_layer(string project, string assembly, string layers)
    {
        var root = Path.Combine(Needs.Checkout, "src", project);
        var order = layers.Split(' ').ToList();
        static string Top(string folder) => folder.Split('/')[0];

        var uses = FolderUses.In(root, assembly);

        Assert.Equal(order.Order(), FolderUses.Folders(root).Select(Top).Distinct().Order());
        Assert.NotEmpty(uses);
        var upward = uses.Where(use => order.IndexOf(Top(use.Used)) > order.IndexOf(Top(use.User)));
        var faults = upward.Union(FolderUses.OnCycles(uses)).Select(use => use.Example).ToList();
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Fact]
    public void A_cycle_through_a_constant_and_an_extension_method_is_found()
    {
        using var project = new ScratchFolder();
        project.Write(
            "A/First.cs",
            "static class First { public const int Limit = 1; static int Twice => 2.Doubled(); }"
        );
        project.Write(
            "B/Inner/Second.cs",
            "static class Second { public static int Doubled(this int value) => value * First.Limit; }"
        );
        project.Write("Third.cs", "static class Third { const int Copy = First.Limit; }");

        var cycle = FolderUses.OnCycles(FolderUses.In(project.Root, "example"));

        Assert.Equal([("A", "B/Inner"), ("B/Inner", "A")], cycle.Select(use => (use.User, use.Used)));
    }

    [Fact]
    public void No_project_needs_OpenSSL_for_a_hash_that_the_engines_Sha256_gives()
    {
        var used = Assemblies.SelectMany(name => Assembly.Load(name).GetReferencedAssemblies());

        Assert.DoesNotContain("System.Security.Cryptography", used.Select(assembly => assembly.Name));
    }

    [Fact]
    public void Projects_refer_one_way_and_none_shows_the_tool_its_internals()
    {
        foreach (var (place, name) in Assemblies.Index())
        {
            var assembly = Assembly.Load(name);
            var friends = assembly
                .GetCustomAttributes<InternalsVisibleToAttribute>()
                .Select(friend => friend.AssemblyName);

            Assert.Empty(assembly.GetReferencedAssemblies().Select(used => used.Name).Intersect(Assemblies[place..]));
            Assert.DoesNotContain("covar", friends);
        }
    }
}
