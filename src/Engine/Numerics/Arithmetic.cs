using System.Numerics;
using System.Runtime.CompilerServices;
using CoVaR.Gpu.Kernels.Summaries;

namespace CoVaR.Gpu.Numerics;

internal enum Operation
{
    Add = Instruction.Add,
    Subtract = Instruction.Subtract,
    Multiply = Instruction.Multiply,
    Divide = Instruction.Divide,
    Abs = Instruction.Abs,
    Sqrt = Instruction.Sqrt,
    Exp = Instruction.Exp,
}

/// <summary>Applies an <see cref="Operation"/> to arrays, element by element.</summary>
internal static class Arithmetic
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(Operation operation, double[] left, double[] right, double[] result)
    {
        var index = 0;
        for (; operation != Operation.Exp && index + Vector<double>.Count <= result.Length; index += Vector<double>.Count)
        {
            var first = new Vector<double>(left, index);
            var second = new Vector<double>(right, index);
            var value = operation switch
            {
                Operation.Add => first + second,
                Operation.Subtract => first - second,
                Operation.Multiply => first * second,
                Operation.Divide => first / second,
                Operation.Abs => Vector.Abs(first),
                _ => Vector.SquareRoot(first),
            };
            value.CopyTo(result, index);
        }

        for (; index < result.Length; index++)
        {
            result[index] = operation switch
            {
                Operation.Add => left[index] + right[index],
                Operation.Subtract => left[index] - right[index],
                Operation.Multiply => left[index] * right[index],
                Operation.Divide => left[index] / right[index],
                Operation.Abs => Math.Abs(left[index]),
                Operation.Sqrt => Math.Sqrt(left[index]),
                _ => Math.Exp(left[index]),
            };
        }
    }
}
