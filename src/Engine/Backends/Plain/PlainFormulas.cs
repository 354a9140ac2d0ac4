using CoVaR.Gpu.Diagnostics;
using CoVaR.Gpu.Kernels.Summaries;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Plain;

/// <summary>Summarises a job's rows in double precision, with an array for each part of a formula. It takes the rows that single precision cannot.</summary>
internal sealed class PlainFormulas(FormulaJob job)
{
    private readonly DrawSummariser summariser = new();
    private readonly double[][] coefficients = [.. job.Columns.Select(column => column is CoefficientColumn own ? own.Sample.Read(own.Coefficient, own.Mean) : [])];
    private readonly float[][][] paths = [.. job.Columns.Select(column => column is PathColumn ? column.Sample.Paths() : [])];

    /// <exception cref="ArithmeticException">A value is not finite.</exception>
    public void Summarise(int row)
    {
        var registers = Evaluate(row);
        var sums = row == job.Dates && job.HasSums ? Sums() : null;
        foreach (var request in job.Requests.Where(request => request.Wants(row)))
        {
            request.At(row) = summariser.Summarise((request.IsSummed ? sums ?? registers : registers)[request.Register], 0);
        }
    }

    private Dictionary<int, double[]> Sums()
    {
        var sums = job.Requests.Select(request => request.Register).Distinct().ToDictionary(register => register, _ => new double[job.Draws]);
        for (var date = 0; date < job.Dates; date++)
        {
            var registers = Evaluate(date);
            foreach (var (register, sum) in sums)
            {
                Vectors.AddScaled(sum, 1.0 / job.Dates, registers[register]);
            }
        }

        return sums;
    }

    private Dictionary<int, double[]> Evaluate(int row)
    {
        var registers = new Dictionary<int, double[]>();
        double[] Operand(int operand) => operand < job.Inputs.Count ? Columns.Filled(job.Draws, Input(operand, row)) : registers[operand];
        var code = job.Code;
        for (var place = 0; code[place] != Instruction.End; place += Instruction.Length)
        {
            var target = code[place + 1];
            var first = code[place + 2];
            var second = code[place + 3];
            if (code[place] == Instruction.Linear)
            {
                registers[target] = Operand(first);
                for (var term = 0; term < second; term++)
                {
                    Vectors.AddScaled(registers[target], Input(first + 1 + term, row), coefficients[code[place + Instruction.Length + term]]);
                }

                place += second;
            }
            else if (code[place] == Instruction.AddPath)
            {
                Vectors.AddScaled(registers[target], Input(first, row), Levels(second, Math.Min(row, job.Dates - 1)));
            }
            else
            {
                var result = new double[job.Draws];
                Arithmetic.Apply((Operation)code[place], Operand(first), Operand(second), result);
                registers[target] = result;
            }
        }

        return registers;
    }

    private double Input(int input, int row)
    {
        var values = job.Inputs[input];
        return row < job.Dates ? values[Math.Min(row, values.Length - 1)] : Columns.Mean(values);
    }

    private double[] Levels(int column, int row)
    {
        var path = (PathColumn)job.Columns[column];
        var date = path.Dates[row];
        return Array.ConvertAll(paths[column], levels => levels[(path.Trend * path.Means.Length) + date] - path.Means[date]);
    }
}
