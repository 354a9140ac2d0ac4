namespace CoVaR.Gpu.Workflows.Output;

/// <summary>Keeps a spreadsheet from running a text cell as a formula, in a way that reading undoes exactly.</summary>
internal static class FormulaGuard
{
    public static string Add(string text) => NeedsGuard(text) ? "'" + text : text;

    public static string Remove(string text) => text.StartsWith('\'') && NeedsGuard(text) ? text[1..] : text;

    // Looks past apostrophes, so that a name that already starts with '= also comes back as it was.
    private static bool NeedsGuard(string text) => text.AsSpan().TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}
