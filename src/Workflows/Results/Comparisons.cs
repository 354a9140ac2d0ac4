using CoVaR.Gpu.Sampling;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>Writes the tables of a fit that compare institutions or scenarios.</summary>
internal static class Comparisons
{
    public static void Write(ResultFolder folder, IReadOnlyList<string> parts, Workers workers)
    {
        var record = folder.Record;
        void Write(TableSchema schema, Action<TableWriter> writeRows) =>
            TableWriter.WriteFile(folder.Root, schema, record.TableFormat, writeRows);

        var contributions = parts.SelectMany(part => Part.Rows(part, Tables.Contributions, record.TableFormat));
        var ranking = RankingTable.Rank(contributions, record, workers);
        Write(Tables.Ranking, table => RankingTable.Write(table, ranking));
        if (NetworkTable.Networks(ranking) is { Count: > 0 } networks)
        {
            Write(Tables.Network, table => NetworkTable.Write(table, networks));
        }

        if (record.Axes.Count > 0)
        {
            Write(Tables.Scenarios, table => SensitivityTable.WriteScenarios(table, record));
            Write(Tables.Sensitivity, table => SensitivityTable.Write(table, record, ranking));
        }
    }
}
