using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Results;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Jobs;

/// <summary>The finished shards of one run, each exactly once and in order.</summary>
/// <param name="Shards">The shards' folders.</param>
/// <param name="Parts">The path of each institution's part, in the order of the tables.</param>
internal sealed record ShardSet(IReadOnlyList<ResultFolder> Shards, IReadOnlyList<string> Parts)
{
    /// <summary>Each file that the merged folder takes over, with where it lies. The panels are the same in every shard.</summary>
    public IEnumerable<(string File, string Source)> Copies =>
        Shards
            .SelectMany(shard =>
                shard
                    .Record.Files.Where(file => file.Contains('/', StringComparison.Ordinal))
                    .Select(file => (File: file, Source: shard.PathOf(file)))
            )
            .DistinctBy(copy => copy.File);

    /// <exception cref="InputException">Shards are missing, repeated, unfinished or from different runs. The message names them all.</exception>
    public static ShardSet Open(IReadOnlyList<string> folders)
    {
        InputException.Unless(folders.Count > 0, "cannot-merge", "Cannot merge: no shard was named.");
        var problems = new List<string>();
        var shards = new List<ResultFolder>();
        foreach (var root in folders)
        {
            switch (RunRecordFile.Read(root))
            {
                case null:
                    problems.Add($"{root} {(Directory.Exists(root) ? $"has no {RunRecordFile.Name}" : "is not a folder")}");
                    break;
                case { Shard: null }:
                    problems.Add($"{root} is a whole run, not a shard");
                    break;
                case var record:
                    shards.Add(new ResultFolder(root, record));
                    break;
            }
        }

        problems.AddRange(shards.Count == 0 ? [] : Problems(shards));
        Refuse(problems);

        shards.Sort((first, second) => first.Record.Shard!.Index.CompareTo(second.Record.Shard!.Index));
        var institutions = shards[0].Record.Institutions;
        var holders = institutions
            .Select((_, unit) => shards.Select(shard => shard.PathOf(Part.FileName(unit))).Where(Part.IsWhole).ToList())
            .ToList();
        var set = new ShardSet(shards, [.. holders.SelectMany(paths => paths)]);
        foreach (var (unit, paths) in holders.Index())
        {
            if (paths.Count == 0)
            {
                problems.Add($"no shard has a whole {Part.FileName(unit)}, for {institutions[unit]}: run its shard again with --overwrite");
            }
            else if (paths.Count > 1)
            {
                problems.Add($"{institutions[unit]} is in several shards: {string.Join(", ", paths)}");
            }
        }

        var gone = set.Copies.Where(copy => !File.Exists(copy.Source));
        problems.AddRange(gone.Select(copy => $"{copy.Source} is gone: run its shard again with --overwrite"));
        Refuse(problems);
        return set;
    }

    /// <summary>The record of the merged folder until it is finished: that of a plain run.</summary>
    public RunRecord Record(bool report)
    {
        var first = Shards[0].Record;
        var settings = first.Settings.DeepClone().AsObject();
        settings[RunOptions.NoReport.Name] = !report;
        return first.Continuing([.. Shards.Select(shard => shard.Record)]) with
        {
            Finished = false,
            Shard = null,
            Settings = settings,
            Device = string.Join("; ", Shards.Select(shard => shard.Record.Device).Distinct()),
            Statuses = new Dictionary<string, int>(),
            Timings = new Timings(Shards.Min(shard => shard.Record.Timings.Started), null, 0, 0),
            Files =
            [
                .. first.Kind.FileNames(first.TableFormat, first.AsOf),
                .. Copies.Select(copy => copy.File).Order(StringComparer.Ordinal),
            ],
        };
    }

    private static IEnumerable<string> Problems(List<ResultFolder> shards)
    {
        var first = shards[0];
        var count = first.Record.Shard!.Count;
        foreach (var shard in shards)
        {
            if (RunDifferences.Between(shard.Record, first.Record with { Shard = new Shard(shard.Record.Shard!.Index, count) }) is { } differences)
            {
                yield return $"{shard.Root} does not match {first.Root} ({differences})";
            }
            else if (!shard.Record.Finished)
            {
                yield return $"shard {shard.Record.Shard} in {shard.Root} is unfinished: give its command again";
            }
        }

        var byIndex = shards.Where(shard => shard.Record.Shard!.Count == count).ToLookup(shard => shard.Record.Shard!.Index, shard => shard.Root);
        foreach (var repeated in byIndex.Where(roots => roots.Count() > 1))
        {
            yield return $"shard {repeated.Key}/{count} is repeated, in {string.Join(" and ", repeated)}";
        }

        var expected = Enumerable.Range(1, Math.Clamp(count, 0, Shard.Most));
        var missing = expected.Where(index => !byIndex.Contains(index)).Select(index => $"{index}/{count}").ToList();
        if (missing.Count > 0)
        {
            yield return missing.Count == 1 ? $"shard {missing[0]} is missing" : $"shards {Words.Few(missing, 20)} are missing";
        }
    }

    private static void Refuse(List<string> problems)
    {
        const int Shown = 12;
        var rest = problems.Count > Shown ? $"; and {problems.Count - Shown} more" : "";
        InputException.Unless(problems.Count == 0, "cannot-merge", $"Cannot merge: {string.Join("; ", problems.TakeLast(Shown))}{rest}.");
    }
}
