namespace CoVaR.Gpu;

/// <summary>How much a <see cref="Notice"/> matters.</summary>
public enum NoticeKind
{
    /// <summary>A choice that was made, or something worth knowing.</summary>
    Note,

    /// <summary>A doubt about the data or the results.</summary>
    Warning,
}

/// <summary>Something to tell the user. Programs should go by its code, since its wording may change.</summary>
/// <param name="Kind">How much it matters.</param>
/// <param name="Code">A stable name for this sort of notice, in lower case with hyphens.</param>
/// <param name="Message">What happened, where, and what to do about it.</param>
public sealed record Notice(NoticeKind Kind, string Code, string Message);
