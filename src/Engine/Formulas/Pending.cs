using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Formulas;

/// <summary>A result that can be had once a summariser has done some jobs. A device does those of many results at once.</summary>
internal sealed record Pending<T>(IReadOnlyList<FormulaJob> Jobs, Func<T> Result);
