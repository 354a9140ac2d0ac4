using System.Numerics;
using System.Runtime.CompilerServices;
using CoVaR.Gpu.Diagnostics;
using CoVaR.Gpu.Kernels.Summaries;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Packing;

/// <summary>A column of draws, and its place in a batch's memory. A path's runs from the first row that its job needs.</summary>
internal sealed record PlacedColumn(DrawColumn Column, int Place, int FirstRow);

/// <summary>
/// Formula jobs laid out for the kernel. Their memory starts with all that the host writes: the inputs, and the columns of draws that
/// it holds. The columns that a device holds follow, and then the sums over dates.
/// </summary>
internal sealed class FormulaBatch
{
    private readonly IReadOnlyList<FormulaJob> jobs;
    private readonly List<int> table = [];
    private readonly int[] inputPlaces;

    /// <summary>Jobs that read the same draws of a fit share one column of them.</summary>
    private readonly Dictionary<(object Source, int Unknown, int Draws), int> columnPlaces = [];
    private readonly List<PlacedColumn> hostColumns;

    /// <summary>Lays out the jobs. <paramref name="isRemote"/> says which columns the host is not to write.</summary>
    public FormulaBatch(IReadOnlyList<FormulaJob> jobs, Func<DrawColumn, bool> isRemote)
    {
        this.jobs = jobs;
        inputPlaces = [.. jobs.Select(job => Reserve(InputLength(job)))];
        hostColumns = Place(column => !isRemote(column));
        HostLength = Length;
        RemoteColumns = Place(isRemote);
        Starts = [.. Enumerable.Range(0, jobs.Count).Select(Describe)];
        Table = [.. table];
    }

    public IReadOnlyList<FormulaJob> Jobs => jobs;

    /// <summary>The jobs' <see cref="FormulaTable"/>s, end to end.</summary>
    public int[] Table { get; }

    /// <summary>Where in it each job's begins.</summary>
    public int[] Starts { get; }

    public IReadOnlyList<PlacedColumn> RemoteColumns { get; }

    /// <summary>The singles that the host writes.</summary>
    public int HostLength { get; }

    /// <summary>The singles of the whole memory.</summary>
    public int Length { get; private set; }

    public int ResultLength { get; private set; }

    public static int Padded(int length) => (length + FormulaTable.Padding - 1) & -FormulaTable.Padding;

    /// <summary>At most the singles of memory and results that a job adds to a batch.</summary>
    public static long LengthOf(FormulaJob job) =>
        Padded(InputLength(job))
        + job.Columns.Sum(column => (long)LengthOf(column, job))
        + job.Requests.Sum(request => Padded(job.Draws) + ((long)SummaryField.Count * (request.ToRow - request.FromRow)));

    /// <summary>The slots of state that a job takes, with lanes of this width.</summary>
    public unsafe int StateSlots(int job, int width)
    {
        fixed (int* start = &Table[Starts[job]])
        {
            return new FormulaLayout<PointerTable>(new(start), width).StateSlots;
        }
    }

    /// <summary>Writes the first <see cref="HostLength"/> singles of the memory.</summary>
    public void Write(Span<float> memory)
    {
        for (var index = 0; index < jobs.Count; index++)
        {
            WriteInputs(jobs[index], memory[inputPlaces[index]..]);
        }

        foreach (var (column, place, firstRow) in hostColumns)
        {
            if (column is CoefficientColumn coefficient)
            {
                column.Sample.Read(coefficient.Coefficient, coefficient.Mean, memory[place..]);
                memory[(place + column.Sample.Size)..(place + Padded(column.Sample.Size))].Clear();
            }
            else
            {
                WritePath((PathColumn)column, firstRow, memory[place..]);
            }
        }
    }

    /// <summary>One request's results, row after row.</summary>
    public ReadOnlySpan<float> ResultsOf(int job, int request, ReadOnlySpan<float> results) =>
        results[Table[Starts[job] + FormulaTable.Head + (request * RequestField.Count) + RequestField.ResultsPlace]..];

    /// <summary>Dates that no summary or sum needs are left out.</summary>
    private static int FirstRow(FormulaJob job) => job.HasSums ? 0 : Math.Min(job.FromRow, job.Dates - 1);

    private static int InputLength(FormulaJob job) => job.Inputs.Count * (job.Dates + 1 - FirstRow(job));

    private static int LengthOf(DrawColumn column, FormulaJob job) => checked(Padded(job.Draws) * (column is PathColumn ? job.Dates - FirstRow(job) : 1));

    private static (object, int, int) KeyOf(DrawColumn column) =>
        column is CoefficientColumn own ? (own.Sample.Store ?? (object)own.Sample, own.Coefficient, own.Sample.Size) : (column, -1, 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteInputs(FormulaJob job, Span<float> memory)
    {
        var first = FirstRow(job);
        var dates = job.Dates - first;
        var averages = job.ToRow > job.Dates;
        foreach (var values in job.Inputs)
        {
            var date = 0;
            for (; values.Length > 1 && date + Vector<float>.Count <= dates; date += Vector<float>.Count)
            {
                Vector.Narrow(new Vector<double>(values, first + date), new Vector<double>(values, first + date + Vector<double>.Count)).CopyTo(memory[date..]);
            }

            for (; date < dates; date++)
            {
                memory[date] = (float)values[Math.Min(first + date, values.Length - 1)];
            }

            memory[dates] = averages ? (float)Columns.Mean(values) : 0;
            memory = memory[(dates + 1)..];
        }
    }

    /// <summary>Turns paths, which lie draw by draw, into a column for each date. It goes by blocks of draws whose lines stay in the nearest cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WritePath(PathColumn column, int firstRow, Span<float> memory)
    {
        const int Block = 128;
        var paths = column.Sample.Paths();
        var padded = Padded(paths.Length);
        for (var first = 0; first < padded; first += Block)
        {
            var block = paths.AsSpan(first, Math.Min(Block, paths.Length - first));
            for (var row = firstRow; row < column.Dates.Length; row++)
            {
                var target = memory.Slice(((row - firstRow) * padded) + first, Block);
                var place = (column.Trend * column.Means.Length) + column.Dates[row];
                var mean = column.Means[column.Dates[row]];
                for (var draw = 0; draw < block.Length; draw++)
                {
                    target[draw] = (float)(block[draw][place] - mean);
                }

                target[block.Length..].Clear();
            }
        }
    }

    private int Reserve(int length)
    {
        var place = Length;
        Length = checked(Length + Padded(length));
        return place;
    }

    private List<PlacedColumn> Place(Func<DrawColumn, bool> isChosen)
    {
        var placed = new List<PlacedColumn>();
        foreach (var job in jobs)
        {
            foreach (var column in job.Columns)
            {
                if (isChosen(column) && columnPlaces.TryAdd(KeyOf(column), Length))
                {
                    placed.Add(new PlacedColumn(column, Reserve(LengthOf(column, job)), FirstRow(job)));
                }
            }
        }

        return placed;
    }

    /// <summary>Adds a job's table, and returns where it begins.</summary>
    private int Describe(int index)
    {
        var job = jobs[index];
        var tail = DrawSummariser.TailOf(job.Draws);
        var mostCandidates = tail + (tail / 2) + 8;
        var head = new int[FormulaTable.Head];
        head[FormulaTable.Draws] = job.Draws;
        head[FormulaTable.PaddedDraws] = Padded(job.Draws);
        head[FormulaTable.Dates] = job.Dates;
        head[FormulaTable.FirstRow] = FirstRow(job);
        head[FormulaTable.Inputs] = job.Inputs.Count;
        head[FormulaTable.Requests] = job.Requests.Count;
        head[FormulaTable.Registers] = job.Registers + 1;
        head[FormulaTable.Tail] = tail;
        head[FormulaTable.MostCandidates] = mostCandidates;
        head[FormulaTable.CandidateSlots] = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(16, mostCandidates));
        head[FormulaTable.InputsPlace] = inputPlaces[index];
        head[FormulaTable.ColumnsAt] = FormulaTable.Head + (job.Requests.Count * RequestField.Count);
        head[FormulaTable.CodeAt] = head[FormulaTable.ColumnsAt] + job.Columns.Count;

        var start = table.Count;
        table.AddRange(head);
        foreach (var request in job.Requests)
        {
            var fields = new int[RequestField.Count];
            fields[RequestField.Register] = request.Register;
            fields[RequestField.FromRow] = request.FromRow;
            fields[RequestField.ToRow] = request.ToRow;
            fields[RequestField.SumPlace] = request.IsSummed ? Reserve(job.Draws) : -1;
            fields[RequestField.ResultsPlace] = ResultLength;
            ResultLength += SummaryField.Count * (request.ToRow - request.FromRow);
            table.AddRange(fields);
        }

        table.AddRange(job.Columns.Select(column => columnPlaces[KeyOf(column)]));
        table.AddRange(job.Code);
        return start;
    }
}
