using System.Text;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>The page around its data: markup, style and scripts, under a policy that lets only those scripts run and nothing be fetched.</summary>
internal sealed record PageFrame(byte[] Before, byte[] After)
{
    private const string Prefix = "Page.";

    public long Size => Before.Length + After.Length;

    public static PageFrame Load()
    {
        // The scripts only declare things until the document has loaded, so their order does not matter.
        var names = typeof(PageFrame)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal) && name.EndsWith(".js", StringComparison.Ordinal));
        var script = "'use strict';\n" + string.Join('\n', names.Order(StringComparer.Ordinal).Select(Resource));
        var library = Resource("plotly.js");

        // plotly.js styles its charts inline.
        var policy =
            $"default-src 'none'; script-src {Hash(library)} {Hash(script)}; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'";
        var parts = new Dictionary<string, string>
        {
            ["policy"] = policy,
            ["style"] = Resource(Prefix + "page.css"),
            ["library"] = library,
            ["script"] = script,
        };
        byte[] Filled(string template) =>
            Encoding.UTF8.GetBytes(
                string.Concat(template.Split(["{{", "}}"], StringSplitOptions.None).Select((piece, index) => index % 2 == 0 ? piece : parts[piece]))
            );

        var halves = Resource(Prefix + "page.html").Split("{{data}}");
        return new PageFrame(Filled(halves[0]), Filled(halves[1]));
    }

    // A browser hashes a script after it has made every line end in a line feed.
    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(PageFrame).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }

    private static string Hash(string script) => $"'sha256-{Convert.ToBase64String(Sha256.Of(Encoding.UTF8.GetBytes(script)))}'";
}
