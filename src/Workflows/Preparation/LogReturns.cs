namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>Returns from prices.</summary>
internal static class LogReturns
{
    /// <summary>100 × the change in the log of each price; NaN for the first, and beside a missing price.</summary>
    public static double[] Of(double[] prices)
    {
        var returns = new double[prices.Length];
        var last = double.NaN;
        for (var t = 0; t < prices.Length; t++)
        {
            // A difference of logs cannot overflow, as the ratio of two extreme prices could.
            var log = Math.Log(prices[t]);
            returns[t] = 100 * (log - last);
            last = log;
        }

        return returns;
    }
}
