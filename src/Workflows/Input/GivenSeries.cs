using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>
/// The series of all the input files, under their final names. Those that share a name are not yet joined.
/// </summary>
/// <param name="Returns">Returns or prices.</param>
/// <param name="State">State variables.</param>
/// <param name="Firm">Firm variables, each with its institution.</param>
/// <param name="Files">The files, in the order of their options.</param>
/// <param name="HasDates">False if the rows were only counted.</param>
internal sealed record GivenSeries(
    List<DatedSeries> Returns,
    List<DatedSeries> State,
    List<DatedSeries> Firm,
    List<InputFile> Files,
    bool HasDates
)
{
    /// <summary>Reads the files that <paramref name="paths"/> gives for each role.</summary>
    public static GivenSeries Read(
        Func<InputRole, IEnumerable<string>> paths,
        ReadingHints hints,
        InputCache cache,
        Remarks remarks
    )
    {
        List<DataFile> ReadAll(InputRole role)
        {
            var own = hints.For(role);
            return [.. paths(role).Select(path => cache.Get((path, role, own), () => ReadAs(path, role, own)))];
        }

        List<DataFile> returnFiles = [.. ReadAll(InputRole.Returns), .. ReadAll(InputRole.Prices)];
        var stateFiles = ReadAll(InputRole.State);
        var firmFiles = ReadAll(InputRole.Firm);
        List<DataFile> files = [.. returnFiles, .. stateFiles, .. firmFiles];
        remarks.All.AddRange(files.SelectMany(file => file.Remarks.All).Distinct());
        CheckColumnsFound(files, hints, remarks);
        CheckUndated(files);
        CheckSheets(returnFiles, [.. stateFiles, .. firmFiles], hints);

        var firm = firmFiles.SelectMany(file => OnOwnSheets(file, [.. returnFiles, .. stateFiles])).ToList();
        var named = hints.SeriesNamed.ToSet();
        named.UnionWith(firm.Select(one => one.Institution).OfType<string>());
        named.UnionWith(hints.NamesStored.ToSet());
        var variablesNamed = hints.VariablesNamed.ToSet();
        variablesNamed.UnionWith(hints.NamesStored.ToSet());
        var returns = SeriesNames.Settle([.. returnFiles.SelectMany(file => file.Series)], named, remarks);
        return new GivenSeries(
            returns,
            SeriesNames.OutOfDownloads([.. stateFiles.SelectMany(file => file.Series)], variablesNamed, remarks),
            firm.Count == 0 ? [] : new FirmTables(returns, remarks).Assign(firm),
            files.ConvertAll(file => file.Identity),
            HasDates: files.TrueForAll(file => file.Reading.UndatedRows is null)
        );
    }

    /// <summary>The option that named the file answers for any error that names no other.</summary>
    private static DataFile ReadAs(string path, InputRole role, ReadingHints hints)
    {
        try
        {
            return DataFile.Read(path, role, hints);
        }
        catch (InputException problem) when (problem.Setting is null)
        {
            throw new InputException(problem.Code, problem.Message, problem) { Setting = Words.Of(role) };
        }
    }

    // Each of these options serves a mix of files, so only all of them together can show a slip.
    private static void CheckColumnsFound(List<DataFile> files, ReadingHints hints, Remarks remarks)
    {
        InputException.Unless(
            hints.NameColumn is null || files.Exists(file => file.Reading.FoundNameColumn),
            "no-such-column",
            $"--name-column names '{hints.NameColumn}', but no file has such a column.",
            "name-column"
        );
        if (hints.ValueColumn is not null && !files.Exists(file => file.Reading.FoundValueColumn))
        {
            remarks.Warn(
                "no-such-column",
                $"--value-column names '{hints.ValueColumn}', but no file has such a column."
            );
        }
    }

    private static void CheckUndated(List<DataFile> files)
    {
        if (files.Find(file => file.Reading.UndatedRows is not null) is not { Reading.UndatedRows: { } rows } undated)
        {
            return;
        }

        if (files.Find(file => file.Reading.UndatedRows != rows) is { } other)
        {
            var difference = other.Reading.UndatedRows is { } count
                ? $"{Words.Count(count, "row")}, not {rows:N0}"
                : "dates";
            throw new InputException(
                "undated-files",
                $"{undated.Reading.File} has no dates, so its rows can only be matched in order, but "
                    + $"{other.Reading.File} has "
                    + $"{difference}. Give every file a column of dates."
            );
        }
    }

    /// <summary>
    /// --sheet holds for every file, so it can make one sheet both the returns and their own regressors.
    /// </summary>
    private static void CheckSheets(List<DataFile> returnFiles, List<DataFile> regressorFiles, ReadingHints hints)
    {
        if (hints.Sheet is null || hints.UsesNamedVariablesOnly)
        {
            return;
        }

        foreach (var file in regressorFiles.Where(file => file.Identity.Part is null))
        {
            if (file.Series is [{ Origin.Sheet: { } sheet, Institution: null }, ..] && IsRead(file, sheet, returnFiles))
            {
                var role = file.Identity.Role;
                throw new InputException(
                    "sheet-read-twice",
                    $"{file.Identity.Path}: the sheet '{sheet}' would be both --{returnFiles[0].Identity.Role} "
                        + $"and --{role}. "
                        + $"Name the other sheet after its file, as in --{role} "
                        + $"\"{new FileReference(file.Identity.Path, "SHEET")}\"."
                )
                {
                    Setting = "sheet",
                };
            }
        }
    }

    /// <summary>
    /// A workbook read whole for its firm variables may also hold the prices and the state variables.
    /// </summary>
    private static IEnumerable<DatedSeries> OnOwnSheets(DataFile file, List<DataFile> others)
    {
        var sheets = file.Series.GroupBy(one => one.Origin.Sheet).ToList();
        return sheets.Where(sheet => sheets.Count == 1 || !IsRead(file, sheet.Key, others)).SelectMany(sheet => sheet);
    }

    private static bool IsRead(DataFile file, string? sheet, List<DataFile> others) =>
        others.Exists(other =>
            other.Identity.Sha256 == file.Identity.Sha256 && other.Series.Any(one => one.Origin.Sheet == sheet)
        );
}
