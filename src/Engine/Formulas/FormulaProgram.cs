using CoVaR.Gpu.Kernels.Summaries;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Posteriors;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Formulas;

/// <summary>A formula to summarise.</summary>
/// <param name="Formula">The formula.</param>
/// <param name="From">The first date at which it is wanted. It is wanted at all the later ones too.</param>
/// <param name="Averages">Whether its average over all the dates is wanted too.</param>
internal sealed record Request(Quantity Formula, Index From, bool Averages = true);

/// <summary>Compiles formulas into a job for a summariser.</summary>
internal sealed class FormulaProgram
{
    private readonly int size;
    private readonly List<int> code = [];
    private readonly List<double[]> inputs = [];
    private readonly List<DrawColumn> columns = [];
    private readonly Dictionary<Posterior, DrawSample> samples = [];
    private readonly Dictionary<Quantity, Operand> operands = [];
    private readonly Dictionary<Quantity, int> degrees = [];

    /// <summary>The places in the code that name a register. Registers follow the inputs, whose number is known only at the end.</summary>
    private readonly List<int> registerPlaces = [];
    private int registerCount;

    private FormulaProgram(int size) => this.size = size;

    /// <summary>The job that summarises the requests over <paramref name="size"/> draws. Its requests are in the same order.</summary>
    public static FormulaJob Compile(IReadOnlyList<Request> requests, int dates, int size) => new FormulaProgram(size).JobOf(requests, dates);

    private static bool Varies(double[] values) => values.AsSpan().ContainsAnyExcept(values[0]);

    private static bool IsZero(double[] values) => !values.AsSpan().ContainsAnyExcept(0.0);

    private static bool IsZero(Quantity part) =>
        part switch
        {
            Computed { Operation: Operation.Subtract } difference => difference.Left == difference.Right,
            Computed { Operation: Operation.Multiply } product => IsZero(product.Left) || IsZero(product.Right),
            Blurred blurred => IsZero(blurred.Value),
            _ => false,
        };

    private FormulaJob JobOf(IReadOnlyList<Request> requests, int dates)
    {
        foreach (var part in Quantity.PartsOf(requests.Select(request => request.Formula)))
        {
            operands[part] = Compile(part);
            degrees[part] = DegreeOf(part);
        }

        var registers = requests.Select(request => InRegister(operands[request.Formula])).ToList();
        registerPlaces.ForEach(place => code[place] += inputs.Count);
        CompiledRequest Compiled(Request request, int register) =>
            new(inputs.Count + register, request.From.GetOffset(dates), request.Averages ? dates + 1 : dates, dates, request.Averages && degrees[request.Formula] > 1)
            {
                IsZero = IsZero(request.Formula),
            };
        return new FormulaJob
        {
            Draws = size,
            Dates = dates,
            Code = [.. code, Instruction.End],
            Registers = registerCount,
            Inputs = inputs,
            Columns = columns,
            Requests = [.. requests.Zip(registers, Compiled)],
        };
    }

    /// <summary>0 for a part that is the same at every date, 1 for one that is linear in the inputs, and more for any other.</summary>
    private int DegreeOf(Quantity part) =>
        part switch
        {
            Known known => Varies(known.Values) ? 1 : 0,
            Fitted { Forms.PathWeights.Length: > 0 } => 2,
            Fitted fitted => Varies(fitted.Forms.Offsets) || Array.Exists(fitted.Forms.Weights, Varies) ? 1 : 0,
            Blurred blurred => degrees[blurred.Value],
            Computed { Operation: Operation.Add or Operation.Subtract } sum => Math.Max(degrees[sum.Left], degrees[sum.Right]),
            Computed { Operation: Operation.Multiply } product => Math.Min(2, degrees[product.Left] + degrees[product.Right]),
            Computed other => degrees[other.Right] == 0 ? degrees[other.Left] : 2,
            _ => 2,
        };

    private Operand Compile(Quantity part) =>
        part switch
        {
            Known known => new Operand(Input(known.Values), IsRegister: false),
            Fitted fitted => Linear(fitted),
            Computed computed => Apply(computed.Operation, operands[computed.Left], operands[computed.Right]),
            _ => operands[((Blurred)part).Value],
        };

    private Operand Apply(Operation operation, Operand left, Operand right)
    {
        var target = NewRegister();
        code.Add((int)operation);
        Emit(target);
        Emit(left);
        Emit(right);
        return target;
    }

    private int InRegister(Operand operand) =>
        (operand.IsRegister ? operand : Apply(Operation.Multiply, operand, new Operand(Input([1]), IsRegister: false))).Number;

    /// <summary>The value at the posterior mean, plus a term for each unknown's distance from its mean. Terms whose weights are all 0 are left out.</summary>
    private Operand Linear(Fitted fitted)
    {
        var forms = fitted.Forms;
        var mean = fitted.Posterior.Mean;
        var sample = SampleOf(fitted.Posterior);
        var target = NewRegister();
        var offset = Input(fitted.AtMean);
        var terms = new List<int>();
        for (var coefficient = 0; coefficient < forms.Weights.Length; coefficient++)
        {
            if (!IsZero(forms.Weights[coefficient]))
            {
                Input(forms.Weights[coefficient]);
                terms.Add(Column(new CoefficientColumn(sample, coefficient, mean.Parameters[coefficient])));
            }
        }

        code.Add(Instruction.Linear);
        Emit(target);
        code.AddRange([offset, terms.Count, .. terms]);
        for (var trend = 0; trend < forms.PathWeights.Length; trend++)
        {
            if (!IsZero(forms.PathWeights[trend]))
            {
                code.Add(Instruction.AddPath);
                Emit(target);
                code.AddRange(Input(forms.PathWeights[trend]), PathColumnOf(sample, trend, forms.PathDates, mean.Paths[trend]));
            }
        }

        return target;
    }

    private DrawSample SampleOf(Posterior posterior) => samples.TryGetValue(posterior, out var sample) ? sample : samples[posterior] = posterior.Sample(size);

    /// <summary>All the parts of a formula are at the same dates, so one trend's levels serve each part that reads it.</summary>
    private int PathColumnOf(DrawSample sample, int trend, int[] dates, double[] means) =>
        Column(columns.Find(column => column is PathColumn path && path.Sample == sample && path.Trend == trend) ?? new PathColumn(sample, trend, dates, means));

    private int Column(DrawColumn column)
    {
        var known = columns.IndexOf(column);
        if (known >= 0)
        {
            return known;
        }

        columns.Add(column);
        return columns.Count - 1;
    }

    private int Input(double[] values)
    {
        inputs.Add(values);
        return inputs.Count - 1;
    }

    private Operand NewRegister() => new(registerCount++, IsRegister: true);

    private void Emit(Operand operand)
    {
        if (operand.IsRegister)
        {
            registerPlaces.Add(code.Count);
        }

        code.Add(operand.Number);
    }

    /// <summary>An input or a register, by its number among its own kind.</summary>
    private readonly record struct Operand(int Number, bool IsRegister);
}
