using System.Globalization;
using System.Security.Cryptography;
using CoVaR.Gpu.Host.Input;
using CoVaR.Gpu.Host.Output;
using Sylvan.Data.Csv;

namespace CoVaR.Gpu.Host.Preparation;

/// <summary>From files to the panel that is fitted.</summary>
internal static class PanelLoader
{
    /// <summary>Reads, joins, resamples, derives, imputes and cuts.</summary>
    /// <param name="settings">The files and what to do with them.</param>
    /// <param name="forecasting">Whether no value may depend on a later date, as in a backtest.</param>
    /// <param name="cache">Shared between loads of the same files under other settings.</param>
    public static PreparedPanel Load(InputSettings settings, bool forecasting = false, InputCache? cache = null)
    {
        InputException.Unless(
            !forecasting || settings.Impute is null or ImputationMethod.Previous,
            "A spline looks ahead, so a backtest cannot use it. Use --impute previous.");
        InputException.Unless(settings.Returns.Count == 1 && settings.State.Count <= 1, "Give one clean CSV file of returns, and at most one of state variables.");
        cache ??= new InputCache();
        var files = new List<InputFile>();
        List<string[]> Read(string role, string path)
        {
            files.Add(new InputFile(role, path, Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)))));
            return cache.Get(path, () => Rows(path));
        }

        var returns = Read("returns", settings.Returns[0]);
        DateOnly[] dates = [.. returns.Skip(1).Select(row => DateOnly.Parse(row[0], CultureInfo.InvariantCulture)).Where(date => !(date < settings.From || date > settings.To))];
        IReadOnlyList<Series> Columns(string[] header, IEnumerable<string[]> rows, int first, IReadOnlyList<string>? use)
        {
            var byDate = rows.ToDictionary(row => DateOnly.Parse(row[0], CultureInfo.InvariantCulture));
            return [.. Enumerable.Range(first, header.Length - first).Where(c => use?.Contains(header[c]) ?? true).Select(c => new Series(
                header[c], dates.Select(date => byDate.GetValueOrDefault(date)?[c] is { Length: > 0 } cell ? double.Parse(cell, CultureInfo.InvariantCulture) : double.NaN)))];
        }

        var state = settings.State.Count == 0 ? null : Read("state", settings.State[0]);
        var firm = settings.Firm is null ? null : Read("firm", settings.Firm);
        var panel = new Panel(
            dates,
            Columns(returns[0], returns.Skip(1), 1, null),
            state is null ? null : Columns(state[0], state.Skip(1), 1, settings.Use),
            firm?.Skip(1).GroupBy(row => row[1]).ToDictionary(rows => rows.Key, rows => Columns(firm[0], rows, 2, settings.Use)));
        return new PreparedPanel(panel, [], [], files, []);
    }

    private static List<string[]> Rows(string path)
    {
        using var reader = CsvDataReader.Create(path, new CsvDataReaderOptions { HasHeaders = false, Delimiter = ',' });
        var rows = new List<string[]>();
        while (reader.Read())
        {
            rows.Add([.. Enumerable.Range(0, reader.RowFieldCount).Select(c => FormulaGuard.Remove(reader.GetString(c)))]);
        }

        return rows;
    }
}
