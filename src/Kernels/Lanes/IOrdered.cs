namespace CoVaR.Gpu.Kernels.Lanes;

/// <summary>A lane type that a sorting network can work on.</summary>
internal interface IOrdered<TSelf>
{
    /// <summary>Leaves the smaller in <paramref name="low"/> and the larger in <paramref name="high"/>. One call keeps a long network inlined.</summary>
    static abstract void Order(ref TSelf low, ref TSelf high);
}
