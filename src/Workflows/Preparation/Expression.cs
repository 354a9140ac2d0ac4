namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>A formula over columns of equal length.</summary>
internal abstract record Expression
{
    /// <summary>The variables that it reads.</summary>
    public abstract IEnumerable<string> Names { get; }

    /// <summary>How many earlier periods one value needs.</summary>
    public abstract int Differences { get; }

    /// <summary>Every part that it divides by.</summary>
    public virtual IEnumerable<Expression> Denominators => [];

    /// <summary>
    /// One value a period: NaN where an input is missing, and infinity where the inputs are there but the formula is undefined,
    /// as for log(0) or 1/0, so that the caller can tell the two apart.
    /// </summary>
    public abstract double[] Evaluate(Func<string, double[]> column, int length);

    private static double Apply(Func<double, double, double> operation, double left, double right) =>
        double.IsNaN(left) || double.IsNaN(right) ? double.NaN
        : double.IsFinite(left) && double.IsFinite(right) && operation(left, right) is var result && double.IsFinite(result) ? result
        : double.PositiveInfinity;

    public sealed record Constant(double Value) : Expression
    {
        public override IEnumerable<string> Names => [];

        public override int Differences => 0;

        public override double[] Evaluate(Func<string, double[]> column, int length) => [.. Enumerable.Repeat(Value, length)];
    }

    public sealed record Variable(string Name) : Expression
    {
        public override IEnumerable<string> Names => [Name];

        public override int Differences => 0;

        public override double[] Evaluate(Func<string, double[]> column, int length) => column(Name);
    }

    /// <summary>Operations of equal precedence, left to right. A list, so that a long sum does not deepen the stack.</summary>
    public sealed record Chain(Expression First, IReadOnlyList<(char Operator, Expression Operand)> Rest) : Expression
    {
        public override IEnumerable<string> Names => First.Names.Concat(Rest.SelectMany(step => step.Operand.Names));

        public override int Differences => Math.Max(First.Differences, Rest.Max(step => step.Operand.Differences));

        public override IEnumerable<Expression> Denominators =>
            First
                .Denominators.Concat(Rest.Where(step => step.Operator == '/').Select(step => step.Operand))
                .Concat(Rest.SelectMany(step => step.Operand.Denominators));

        public override double[] Evaluate(Func<string, double[]> column, int length) => Rest.Aggregate(First.Evaluate(column, length), (left, step) =>
            {
                Func<double, double, double> operation = step.Operator switch
                {
                    '+' => (a, b) => a + b,
                    '-' => (a, b) => a - b,
                    '*' => (a, b) => a * b,
                    _ => (a, b) => a / b,
                };
                return [.. left.Zip(step.Operand.Evaluate(column, length), (a, b) => Apply(operation, a, b))];
            });
    }

    public sealed record Log(Expression Argument) : Expression
    {
        public override IEnumerable<string> Names => Argument.Names;

        public override int Differences => Argument.Differences;

        public override IEnumerable<Expression> Denominators => Argument.Denominators;

        public override double[] Evaluate(Func<string, double[]> column, int length) =>
            Array.ConvertAll(Argument.Evaluate(column, length), value => value <= 0 ? double.PositiveInfinity : Math.Log(value));
    }

    public sealed record Diff(Expression Argument) : Expression
    {
        public override IEnumerable<string> Names => Argument.Names;

        public override int Differences => Argument.Differences + 1;

        public override IEnumerable<Expression> Denominators => Argument.Denominators;

        public override double[] Evaluate(Func<string, double[]> column, int length)
        {
            var levels = Argument.Evaluate(column, length);
            return [.. levels.Select((level, t) => t == 0 ? double.NaN : Apply((now, before) => now - before, level, levels[t - 1]))];
        }
    }
}
