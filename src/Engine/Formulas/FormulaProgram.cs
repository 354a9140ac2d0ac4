using CoVaR.Gpu.Kernels.Summaries;
using CoVaR.Gpu.Posteriors;

namespace CoVaR.Gpu.Formulas;

/// <summary>A formula to summarise.</summary>
/// <param name="Formula">The formula.</param>
/// <param name="Dates">The dates at which it is wanted.</param>
/// <param name="Averages">Whether its average over all the dates is wanted too.</param>
internal sealed record Request(Quantity Formula, Range Dates, bool Averages = true);

/// <summary>A slot of the state that holds one number a date, or a single one for all dates.</summary>
internal sealed record DateInput(int Slot, double[] Values);

/// <summary>Slots of the state that hold a trend's level in every draw, at the date that each of <paramref name="Dates"/> gives.</summary>
internal sealed record PathInput(int Slot, Posterior Posterior, int Trend, int[] Dates);

/// <summary>Formulas compiled for the kernel: its instructions, and what must be put where before it runs.</summary>
internal sealed class FormulaProgram
{
    private readonly List<int> code = [];
    private readonly Dictionary<Quantity, Operand> operands = [];
    private readonly Dictionary<Quantity, int> degrees = [];

    /// <summary>Without a <paramref name="network"/>, the program keeps each request's value in every draw, and summarises none.</summary>
    public FormulaProgram(IReadOnlyList<Request> requests, int size, SelectionNetwork? network)
    {
        KeepsValues = network is null;
        Table = network?.Table ?? [size];
        PaddedSize = (size + Instruction.Batch - 1) / Instruction.Batch * Instruction.Batch;
        WeightSlot = Reserve(1);
        foreach (var part in Quantity.PartsOf(requests.Select(request => request.Formula)))
        {
            operands[part] = Compile(part);
            degrees[part] = DegreeOf(part);
        }

        var summaries = new List<int>();
        var sums = new List<int?>();
        foreach (var (index, request) in requests.Index())
        {
            var register = InRegister(operands[request.Formula]);
            summaries.Add(Reserve(network?.Slots ?? size));
            code.AddRange(KeepsValues ? Instruction.Keep : Instruction.Summarise, summaries[^1], register, 1 << index, 0);
            sums.Add(request.Averages && degrees[request.Formula] > 1 ? SumSlots : null);
            if (sums[^1] is { } sum)
            {
                code.AddRange(Instruction.Accumulate, sum, register, WeightSlot, 0);
                SumSlots += PaddedSize;
            }
        }

        Code = [.. code, Instruction.End];
        Summaries = summaries;
        Sums = sums;
    }

    public int[] Code { get; }

    /// <summary>The table of the <see cref="Selection"/>, or just its head.</summary>
    public int[] Table { get; }

    public bool KeepsValues { get; }

    /// <summary>The slots of the state. The first sixteen are the kernel's scratch.</summary>
    public int Slots { get; private set; } = Selection.Group;

    /// <summary>The slots of the sums over dates, which outlive one run of the kernel.</summary>
    public int SumSlots { get; }

    /// <summary>The draws, rounded up to whole batches.</summary>
    public int PaddedSize { get; }

    /// <summary>The slot that holds each date's weight in the sums: 0 in an idle lane.</summary>
    public int WeightSlot { get; }

    public List<DateInput> Inputs { get; } = [];

    public List<PathInput> Paths { get; } = [];

    /// <summary>The coefficients whose draws it reads, in the order of their columns.</summary>
    public List<(Posterior Posterior, int Coefficient)> Columns { get; } = [];

    /// <summary>The slot of each request's <see cref="Selection"/>, or of its values.</summary>
    public IReadOnlyList<int> Summaries { get; }

    /// <summary>
    /// Where each request's sum over the dates is kept. Null if it needs none: a formula that is linear in whatever changes from date to
    /// date has as its average its value at the average inputs.
    /// </summary>
    public IReadOnlyList<int?> Sums { get; }

    private static bool Varies(double[] values) => values.AsSpan().ContainsAnyExcept(values[0]);

    /// <summary>0 for a part that is the same at every date, 1 for one that is linear in the inputs, and more for any other.</summary>
    private int DegreeOf(Quantity part) =>
        part switch
        {
            Known known => Varies(known.Values) ? 1 : 0,
            Fitted { Forms.PathWeights.Length: > 0 } => 2,
            Fitted fitted => fitted.Forms.Weights.Append(fitted.Forms.Offsets).Any(Varies) ? 1 : 0,
            Blurred blurred => degrees[blurred.Value],
            Computed { Operation: Operation.Add or Operation.Subtract } sum => Math.Max(degrees[sum.Left], degrees[sum.Right]),
            Computed { Operation: Operation.Multiply } product => Math.Min(2, degrees[product.Left] + degrees[product.Right]),
            Computed other => degrees[other.Right] == 0 ? degrees[other.Left] : 2,
            _ => 2,
        };

    private Operand Compile(Quantity part)
    {
        switch (part)
        {
            case Known known:
                return new Operand(Input(known.Values), IsRegister: false);
            case Fitted fitted:
                return new Operand(Linear(fitted), IsRegister: true);
            case Computed computed:
                return new Operand(Apply(computed.Operation, operands[computed.Left], operands[computed.Right]), IsRegister: true);
            default:
                return operands[((Blurred)part).Value];
        }
    }

    private int Apply(Operation operation, Operand left, Operand right)
    {
        var target = Reserve(Instruction.Batch);
        code.AddRange((int)operation, target, left.Slot, right.Slot, (left.IsRegister ? 1 : 0) + (right.IsRegister ? 2 : 0));
        return target;
    }

    private int InRegister(Operand operand) =>
        operand.IsRegister ? operand.Slot : Apply(Operation.Multiply, operand, new Operand(Input([1]), IsRegister: false));

    /// <summary>Terms whose weights are all 0 are left out.</summary>
    private int Linear(Fitted fitted)
    {
        var forms = fitted.Forms;
        var target = Reserve(Instruction.Batch);
        var offset = Input(forms.Offsets);
        var places = new List<int>();
        for (var coefficient = 0; coefficient < forms.Weights.Length; coefficient++)
        {
            if (forms.Weights[coefficient].AsSpan().ContainsAnyExcept(0.0))
            {
                Input(forms.Weights[coefficient]);
                if (!Columns.Contains((fitted.Posterior, coefficient)))
                {
                    Columns.Add((fitted.Posterior, coefficient));
                }

                places.Add(Columns.IndexOf((fitted.Posterior, coefficient)) * PaddedSize);
            }
        }

        code.AddRange([Instruction.Linear, target, offset, places.Count, 0, .. places]);
        for (var trend = 0; trend < forms.PathWeights.Length; trend++)
        {
            if (forms.PathWeights[trend].AsSpan().ContainsAnyExcept(0.0))
            {
                code.AddRange(Instruction.AddPath, target, Input(forms.PathWeights[trend]), PathSlot(fitted, trend), 0);
            }
        }

        return target;
    }

    /// <summary>All the parts of a formula are at the same dates, so one trend's levels serve each part that reads it.</summary>
    private int PathSlot(Fitted fitted, int trend)
    {
        if (Paths.Find(path => path.Posterior == fitted.Posterior && path.Trend == trend) is not { } known)
        {
            Paths.Add(known = new PathInput(Reserve(PaddedSize), fitted.Posterior, trend, fitted.Forms.PathDates));
        }

        return known.Slot;
    }

    private int Input(double[] values)
    {
        Inputs.Add(new DateInput(Reserve(1), values));
        return Inputs[^1].Slot;
    }

    private int Reserve(int slots)
    {
        Slots += slots;
        return Slots - slots;
    }

    private readonly record struct Operand(int Slot, bool IsRegister);
}
