using System.Globalization;

namespace CoVaR.Gpu.TestSupport;

/// <summary>Asks R for an independent answer.</summary>
public static class Rscript
{
    /// <summary>Defines each vector by its name, runs the code, and returns the numbers of its last expression.</summary>
    public static double[] Evaluate(string[] packages, string code, params (string Name, IEnumerable<double> Values)[] vectors)
    {
        var rscript = Needs.R(packages);
        using var folder = new ScratchFolder();
        var definitions = vectors.Select(vector =>
        {
            folder.Write(vector.Name, string.Join('\n', vector.Values.Select(value => value.ToString("R", CultureInfo.InvariantCulture))));
            return $"{vector.Name} <- scan('{vector.Name}', quiet = TRUE)\n";
        });
        var script =
            string.Concat(packages.Select(package => $"suppressMessages(library({package}))\n").Concat(definitions))
            + $"cat(sprintf('%.17g', {{\n{code}\n}}))";
        var output = ChildProcess.Run(rscript, [folder.Write("script.R", script)], folder.Root).Succeeded().Output;
        return [.. output.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(number => double.Parse(number, CultureInfo.InvariantCulture))];
    }
}
