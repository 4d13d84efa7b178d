using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Reserving.Reports.Tables;

/// <summary>The selected figures, for the report and the terminal alike.</summary>
internal static class AnswerTables
{
    /// <summary>The book's total when it has one, and each currency's.</summary>
    public static IReadOnlyList<BookTotal> Totals(Review review) =>
        [.. review.CurrencyTotals.Prepend(review.Total).Where(total => total.Reserve() is not null)];

    public static Table Answer(Figures total)
    {
        var amounts = MoneyFormat.For(total);
        Measure[] measures =
        [
            new("Paid to date", total.Paid),
            new("Reported to date", total.Reported),
            new("Case reserves", total.Case),
            Measure.Of("IBNR", total.Ibnr),
            Measure.Of("Unpaid", total.Unpaid),
            Measure.Of("Ultimate", total.Ultimate),
            new("Unexpired, not in unpaid", total.Unexpired),
            Measure.Of("Discounted unpaid", total.Discounted),
            new(RiskAdjustmentLabel(total), total.RiskAdjustment),
            Measure.Of("One-year change", total.OneYear),
        ];
        return Columns.Tabulate(
            "The answer",
            Array.FindAll(measures, measure => measure.Mean is not null),
            new("Measure", row => row.Name),
            new("Mean", row => amounts.Of(row.Mean)),
            new("Sd", row => amounts.Of(row.Distribution?.Sd)),
            new("5%", row => amounts.Of(row.Distribution?.Low())),
            new("95%", row => amounts.Of(row.Distribution?.High())),
            new("99.5%", row => amounts.Of(row.Distribution?.OneIn200()))
        );
    }

    public static Table Segments(Review review)
    {
        var segments = review.Segments.Select(segment => new Row(SegmentLabel(segment), segment.Total));
        var totals = Totals(review).Reverse().Select(total => new Row(TotalLabel(review, total), total)).ToList();
        var table = Tabulate("Segments", "Segment", [.. segments, .. totals], row => MoneyFormat.For(row.Figures));
        return table with { EndsWithTotal = totals.Count > 0 };
    }

    public static Table Correlations(Review review, BookTotal total)
    {
        Row[] rows =
        [
            new("Independent", total.Independent),
            new("As assumed", total),
            new("Fully correlated", total.FullyCorrelated),
        ];
        var amounts = MoneyFormat.For(total);
        return Columns.Tabulate(
            $"{TotalLabel(review, total)} at other correlations",
            rows,
            new("Segments are", row => row.Label),
            new("Sd", row => amounts.Of(row.Figures?.Reserve()?.Sd)),
            new("90% range", row => amounts.Range(row.Figures?.Reserve())),
            new("Risk adjustment", row => amounts.Of(row.Figures?.RiskAdjustment)),
            new("One-year sd", row => amounts.Of(row.Figures?.OneYear?.Sd))
        );
    }

    public static Table Origins(SegmentReview segment)
    {
        var origins = segment.Origins.Select(origin => new Row(OriginLabel(origin), origin));
        var amounts = MoneyFormat.For(segment.Total);
        var table = Tabulate("Origins", "Origin", [.. origins, new("Total", segment.Total)], _ => amounts);
        return table with { EndsWithTotal = true };
    }

    public static Table Bridge(SegmentReview segment)
    {
        var amounts = MoneyFormat.For(segment.Total);
        var table = Columns.Tabulate(
            "Bridge",
            [.. BridgeSteps(segment), BridgeEnd(segment)],
            new("Step", step => Words.Title(step.Name)),
            new("Amount", step => amounts.Of(step.Amount))
        );
        return table with { EndsWithTotal = true };
    }

    /// <summary>Those to show. A book with no premium has no premium weighting.</summary>
    public static List<BridgeStep> BridgeSteps(SegmentReview segment) =>
        [.. segment.Bridge.Where(step => step is not { Name: BridgeStep.PremiumWeighting, Amount: 0 })];

    public static BridgeStep BridgeEnd(SegmentReview segment) =>
        new(segment.Total.ReserveName(), segment.Total?.Reserve()?.Mean ?? 0, "");

    public static string RiskAdjustmentLabel(Figures total) =>
        total is BookTotal { RiskLevel: { } level } ? $"Risk adjustment at {Words.Percent(level)}" : "Risk adjustment";

    /// <summary>No two of a review's totals have the same label.</summary>
    public static string TotalLabel(Review review, BookTotal total)
    {
        var name = TotalName(review, total);
        return ReferenceEquals(total, review.Total) && total.Currency is { } named ? $"{name} in {named}" : name;
    }

    /// <summary>What a total's reserve is of, at what date, and in what units.</summary>
    public static string Heading(Review review, BookTotal total)
    {
        var heading =
            $"{total.ReserveName()} at {Words.Date(review.ValuationDate)}, in {Words.Units(review, total.Currency)}";
        return review.CurrencyTotals.Count == 0 ? heading : $"{TotalName(review, total)}. {heading}";
    }

    private static string TotalName(Review review, BookTotal total)
    {
        if (ReferenceEquals(total, review.Total))
        {
            return review.CurrencyTotals.Count == 0 ? "Total" : "Whole book";
        }

        return total.Currency is { } named ? $"{named} segments" : "Segments with no currency";
    }

    private static string SegmentLabel(SegmentReview segment) =>
        segment.Error is null ? segment.Name : $"{segment.Name} (not reviewed)";

    private static string OriginLabel(OriginFigures origin) =>
        origin.EarnedShare < 1 ? $"{origin.Origin} ({Words.WholePercent(origin.EarnedShare)} earned)" : origin.Origin;

    private static Table Tabulate(string title, string heading, IReadOnlyList<Row> rows, Func<Row, MoneyFormat> amounts)
    {
        return Columns.Tabulate(
            title,
            rows,
            new(heading, row => row.Label),
            Money("Paid", figures => figures.Paid),
            Money("Reported", figures => figures.Paid is null ? figures.Reported : null),
            Money("Case", figures => figures.Case),
            Money("IBNR", figures => figures.Ibnr?.Mean),
            Money("Unpaid", figures => figures.Unpaid?.Mean),
            new("90% range", row => amounts(row).Range(row.Figures?.Reserve())),
            Money("Ultimate", figures => figures.Ultimate?.Mean),
            new("Loss ratio", row => Words.WholePercent(LossRatio(row.Figures))),
            Money("Discounted", figures => figures.Discounted?.Mean),
            Money("One-year sd", figures => figures.OneYear?.Sd)
        );

        Column<Row> Money(string name, Func<Figures, double?> amount) =>
            new(name, row => amounts(row).Of(row.Figures is { } figures ? amount(figures) : null));
    }

    private static double? LossRatio(Figures? figures) =>
        figures is OriginFigures { EarnedPremium: > 0 } ? figures.Ultimate?.Mean / figures.EarnedPremium : null;

    private sealed record Row(string Label, Figures? Figures);

    private sealed record Measure(string Name, double? Mean, Distribution? Distribution = null)
    {
        public static Measure Of(string name, Distribution? distribution) =>
            new(name, distribution?.Mean, distribution);
    }
}
