namespace CoVaR.Gpu.Workflows.Input;

/// <summary>
/// Parts of the words that head quotes, in many languages. They are too loose to prove anything, so they only choose
/// among columns that already behave like one stock's prices.
/// </summary>
internal static class QuoteWords
{
    private static readonly string[] Close = Stems(
        "clos cls schluss clôtur clotur cierre chiusur fechament slot zamkn kapan закр 收盘 收盤 收市 終値 终值 종가 đóng "
            + "stäng lukk sluttk päätös záró závěr zavír închid inchid penutup κλείσ إغلاق اغلاق"
    );

    private static readonly string[] Last = Stems(
        "last últim ultim dernier letzt laatste senaste siste sidste viim ostatn terakhir şimdi cuối цена послед "
            + "τελευτ 最新 現在値 현재가"
    );

    private static readonly string[] Open = Stems(
        "open opn eröffn erster ouv apert abert otwar açıl откр 开盘 開盤 始値 시가 öppn åpn åbn avaus nyitó pembuka άνοιγ"
    );

    private static readonly string[] Previous = Stems(
        "prev preclos pre_ vortag anteri précéd preced 前 昨 전일 пред önceki"
    );

    private static readonly string[] Adjusted = Stems(
        "adj ajust aggiust rettific bereinig 复权 還原 調整 调整 수정 скорр düzelt chỉnh"
    );

    private static readonly string[] Negations =
    [
        "unadj",
        "unbereinig",
        "non ",
        "not ",
        "no ",
        "não ",
        "sin ",
        "不",
        "未",
    ];

    public static bool IsClose(string heading) => Has(heading, Close) && !Has(heading, Previous);

    /// <summary>A word for the last price, which is the close unless another column says that it is.</summary>
    public static bool IsLast(string heading) => Has(heading, Last);

    public static bool IsOpen(string heading) => Has(heading, Open);

    public static bool IsPrevious(string heading) => Has(heading, Previous);

    public static bool IsAdjusted(string heading) => Has(heading, Adjusted) && !Has(heading, Negations);

    public static bool IsAdjustedClose(string heading) =>
        Headings.Is(heading, Headings.AdjustedClose) || (IsAdjusted(heading) && IsClose(heading));

    /// <summary>Whether the text has a stem that only the right code page could have produced.</summary>
    public static bool HasNonAsciiStem(string text) =>
        Has(
            text,
            [.. Close.Concat(Last).Concat(Open).Where(stem => stem.Length > 1 && !System.Text.Ascii.IsValid(stem))]
        );

    private static bool Has(string heading, string[] stems) =>
        Array.Exists(stems, stem => heading.Contains(stem, StringComparison.OrdinalIgnoreCase));

    private static string[] Stems(string list) => list.Split(' ');
}
