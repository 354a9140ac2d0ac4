using System.Buffers;
using System.Globalization;
using CoVaR.Gpu.Data;
using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>
/// Recursive descent over: sum = product {+|- product}; product = factor {*|/ factor};
/// factor = +|- factor | (sum) | diff(sum) | log(sum) | number | name | [name] | "name".
/// </summary>
internal sealed class ExpressionParser
{
    private static readonly SearchValues<char> WordEnds = SearchValues.Create("+-*/()[]\",= \t\r\n");

    private readonly string text;
    private int at;
    private int depth;

    private ExpressionParser(string text, int start) => (this.text, at) = (text, start);

    private char? Next
    {
        get
        {
            at = text.Length - text.AsSpan(at).TrimStart().Length;
            return at < text.Length ? text[at] : null;
        }
    }

    /// <summary>
    /// Parses <paramref name="definition"/> from <paramref name="start"/> to its end. Messages count characters from its beginning.
    /// </summary>
    public static Expression Parse(string definition, int start)
    {
        InputLimits.Check($"--derive {Remarks.Quote(definition)}", definition.Length, InputLimits.ExpressionCharacters, "characters");
        var parser = new ExpressionParser(definition, start);
        var expression = parser.Sum();
        return parser.Next is null ? expression : throw parser.Expected("+, -, * or /", " Put a name that holds spaces or signs in [brackets].");
    }

    private Expression Sum() => Chain("+-", () => Chain("*/", Factor));

    private Expression Chain(string operators, Func<Expression> operand)
    {
        var first = operand();
        var rest = new List<(char, Expression)>();
        while (Next is { } sign && operators.Contains(sign, StringComparison.Ordinal))
        {
            at++;
            rest.Add((sign, operand()));
        }

        return rest.Count == 0 ? first : new Expression.Chain(first, rest);
    }

    private Expression Factor()
    {
        InputLimits.Check($"--derive {Remarks.Quote(text)}", ++depth, InputLimits.ExpressionDepth, "levels of nesting");
        var factor = Next switch
        {
            '+' or '-' => new Expression.Chain(new Expression.Constant(0), [(text[at++], Factor())]),
            '(' => Bracketed(),
            '[' => Quoted(']'),
            '"' => Quoted('"'),
            _ => Word(),
        };
        depth--;
        return factor;
    }

    private Expression Bracketed()
    {
        at++;
        var inner = Sum();
        at += Next == ')' ? 1 : throw Expected("')'");
        return inner;
    }

    private Expression.Variable Quoted(char closing)
    {
        var start = at + 1;
        at = text.IndexOf(closing, start) is >= 0 and var end ? end : text.Length;
        return at < text.Length ? new Expression.Variable(text[start..at++].Trim()) : throw Expected($"'{closing}'");
    }

    // A name may start with a digit, as 3MTB does, so a word is read whole and only then tried as a number.
    private Expression Word()
    {
        var start = at;
        SkipWord();
        if (at == start)
        {
            throw Expected("a name, a number or '('");
        }

        if (at < text.Length && text[at] is '+' or '-' && text[at - 1] is 'e' or 'E' && Number(text[start..(at - 1)]) is not null)
        {
            at++;
            SkipWord();
        }

        var word = text[start..at];
        if (Next != '(')
        {
            return Number(word) is { } number ? new Expression.Constant(number) : new Expression.Variable(word);
        }

        return word.ToUpperInvariant() switch
        {
            "DIFF" => new Expression.Diff(Bracketed()),
            "LOG" => new Expression.Log(Bracketed()),
            _ => throw Fault($"there is no function {Remarks.Quote(word)}.{Spelling.Hint(word, ["diff", "log"])}"),
        };
    }

    private static double? Number(string word) =>
        double.TryParse(word, NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;

    private void SkipWord() => at = text.AsSpan(at).IndexOfAny(WordEnds) is >= 0 and var length ? at + length : text.Length;

    private InputException Expected(string wanted, string advice = "") =>
        Fault($"expected {wanted} {(at < text.Length ? $"at character {at + 1}, not '{text[at]}'" : "at the end")}.{advice}");

    private InputException Fault(string cause) =>
        new("bad-formula", $"--derive {Remarks.Quote(text)}: {cause}") { Setting = "derive" };
}
