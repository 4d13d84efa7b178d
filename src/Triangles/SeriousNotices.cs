namespace Bondy.Triangles;

/// <summary>The codes of the notices that put a reserve in doubt, and so are shown before it.</summary>
internal static class SeriousNotices
{
    public const string PoorFit = "poor_fit";
    public const string NotConverged = "not_converged";
    public const string LossesDisagree = "losses_disagree";
    public const string SettlementChanged = "settlement_changed";
    public const string CaseAdequacyChanged = "case_adequacy_changed";
    public const string NoLossYet = "no_loss_yet";
    public const string HeavyTail = "heavy_tail";
    public const string NotProjected = "not_projected";
    public const string YoungerThanFit = "younger_than_fit";
    public const string MixedCurrencies = "mixed_currencies";
    public const string SegmentFailed = "segment_failed";
    public const string LikelySlip = "likely_slip";
    public const string UltimateBelowPaid = "ultimate_below_paid";
    public const string HistoryRestated = "history_restated";
    public const string OriginsDropped = "origins_dropped";
    public const string SegmentUnmatched = "segment_unmatched";
    public const string YoungChainLadder = "young_chain_ladder";
    public const string LastDiagonalLooksShort = "last_diagonal_looks_short";
    public const string TitleDateDiffers = "title_date_differs";
    public const string CalendarTrend = "calendar_trend";
    public const string OutsideClassical = "outside_classical";

    private static readonly HashSet<string> Codes =
    [
        PoorFit,
        NotConverged,
        LossesDisagree,
        NoLossYet,
        SettlementChanged,
        CaseAdequacyChanged,
        HeavyTail,
        NotProjected,
        YoungerThanFit,
        MixedCurrencies,
        SegmentFailed,
        LikelySlip,
        UltimateBelowPaid,
        HistoryRestated,
        OriginsDropped,
        SegmentUnmatched,
        YoungChainLadder,
        LastDiagonalLooksShort,
        TitleDateDiffers,
        CalendarTrend,
        OutsideClassical,
    ];

    public static bool Contains(string code) => Codes.Contains(code);

    public static bool IsSerious(this Notice notice) => notice.Serious;

    public static IReadOnlyList<Notice> SeriousFirst(this IEnumerable<Notice> notices) =>
        [.. notices.OrderByDescending(IsSerious)];
}
