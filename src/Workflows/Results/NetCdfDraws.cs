using System.Runtime.CompilerServices;
using System.Text;
using CoVaR.Gpu.Workflows.Output;
using PureHDF;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>
/// Writes a fit's draws as netCDF-4 in ArviZ's InferenceData layout: a group "posterior" with one (chain, draw) variable a parameter.
/// </summary>
internal static class NetCdfDraws
{
    private const int LongestName = 60;

    /// <summary>Never inlined, so that a run without netCDF does not load the HDF5 library.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Write(string path, FitSummary fit)
    {
        var chain = Dimension("chain", 0, fit.Chains);
        var draw = Dimension("draw", 1, fit.Draws);
        var posterior = new H5Group
        {
            ["chain"] = chain,
            ["draw"] = draw,
            Attributes = { ["inference_library"] = "CoVaR.Gpu", ["inference_library_version"] = RunRecord.ToolVersion },
        };
        foreach (var parameter in fit.Parameters)
        {
            var name = VariableName(parameter.Name);
            while (posterior.ContainsKey(name))
            {
                name += "_";
            }

            posterior[name] = new H5Dataset(parameter.Draws.ToArray(), fileDims: [(ulong)fit.Chains, (ulong)fit.Draws])
            {
                Attributes = { ["DIMENSION_LIST"] = new H5ObjectReference[][] { [chain], [draw] }, ["long_name"] = parameter.Name },
            };
        }

        // netCDF readers take a dimension's attributes only as strings of fixed length.
        var longest = fit.Parameters.Max(parameter => Encoding.UTF8.GetByteCount(parameter.Name));
        var width = Math.Max(32, longest + 1);

        // R's ncdf4 refuses a variable that is stored compactly, inside its header.
        var options = new H5WriteOptions(DefaultStringLength: width, PreferCompactDatasetLayout: false);
        using var memory = new MemoryStream();
        new H5File { ["posterior"] = posterior }.Write(memory, options);
        var bytes = memory.ToArray();
        DimensionScales.Narrow(bytes, width);
        WholeFile.Write(path, stream => stream.Write(bytes));
    }

    private static H5Dataset Dimension(string name, int id, int length) =>
        new(Enumerable.Range(0, length).Select(index => (long)index).ToArray())
        {
            Attributes =
            {
                ["CLASS"] = DimensionScales.Class,
                ["NAME"] = name,
                ["_Netcdf4Dimid"] = id,
            },
        };

    /// <summary>netCDF forbids slashes, control characters and leading punctuation. The attribute long_name keeps the name as it was.</summary>
    private static string VariableName(string name) =>
        string.Concat(
            name.Take(LongestName)
                .Select((character, place) => char.IsLetterOrDigit(character) || (place > 0 && character is '.' or '-' or '+') ? character : '_')
        );
}
