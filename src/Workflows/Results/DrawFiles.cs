using System.Globalization;
using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>Names and writes the files that hold each fit's draws.</summary>
internal static class DrawFiles
{
    public const string Folder = "draws/";

    private const int LongestName = 24;

    /// <summary>The numbers make the name unique, even where letter case does not count. The rest only helps a reader.</summary>
    public static string Name(int unit, string institution, int place, Fit fit, DrawFormat format) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{Folder}{unit + 1:D4}-{Safe(institution)}/{place + 1:D3}-{fit.Model.Name}-{Words.Of(fit.Equation)}-{fit.Tau}{(fit.System is null ? "" : "-" + Safe(fit.System.Name))}.{(format == DrawFormat.Csv ? "csv" : "nc")}"
        );

    public static void Write(string path, FitSummary fit, DrawFormat format)
    {
        if (format == DrawFormat.NetCdf)
        {
            NetCdfDraws.Write(path, fit);
            return;
        }

        CsvTableWriter.WriteFile(path, [".chain", ".iteration", .. fit.Parameters.Select(parameter => parameter.Name)], table =>
        {
            for (var draw = 0; draw < fit.Chains * fit.Draws; draw++)
            {
                table.Count((draw / fit.Draws) + 1).Count((draw % fit.Draws) + 1);
                for (var parameter = 0; parameter < fit.Parameters.Count; parameter++)
                {
                    table.Number(fit.Parameters[parameter].Draws[draw]);
                }

                table.EndRow();
            }
        });
    }

    private static string Safe(string name) =>
        string.Concat(name.Take(LongestName).Select(character => char.IsAsciiLetterOrDigit(character) ? character : '_'));
}
