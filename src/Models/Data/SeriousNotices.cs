namespace Bondy.Models.Data;

/// <summary>The notices that put a reserve in doubt, and so are shown before it.</summary>
internal static class SeriousNotices
{
    public const string PoorFit = "poor_fit";
    public const string NotConverged = "not_converged";
    public const string LossesDisagree = "losses_disagree";
    public const string HeavyTail = "heavy_tail";
    public const string NotProjected = "not_projected";
    public const string MixedCurrencies = "mixed_currencies";
    public const string SegmentFailed = "segment_failed";

    public static bool IsSerious(this Notice notice) =>
        notice.Code
            is PoorFit
                or NotConverged
                or LossesDisagree
                or HeavyTail
                or NotProjected
                or MixedCurrencies
                or SegmentFailed;

    public static IReadOnlyList<Notice> SeriousFirst(this IEnumerable<Notice> notices) =>
        [.. notices.OrderByDescending(IsSerious)];
}
