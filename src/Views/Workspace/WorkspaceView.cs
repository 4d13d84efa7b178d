using Bondy.Reserving.Reports;
using Bondy.Reserving.Reports.Tables;
using Bondy.Reserving.Reviews.Contracts;
using Microsoft.AspNetCore.Components;

namespace Bondy.Views;

internal enum Tab
{
    Segments,
    Summary,
    LinkRatios,
    Methods,
    Development,
    Checks,
    Assumptions,
    Data,
}

/// <summary>The part of a review that is on show. A name that the review lacks gives way to the first.</summary>
internal sealed record WorkspaceView
{
    public Tab Tab { get; init; }

    public string? Segment { get; init; }

    public string? Losses { get; init; }

    /// <summary>The origin whose selection is being edited.</summary>
    public string? Origin { get; init; }

    /// <summary>The <see cref="Headlines"/> before the last change.</summary>
    public IReadOnlyDictionary<string, double>? Before { get; init; }

    /// <summary>Each total's mean reserve, by its label.</summary>
    public static Dictionary<string, double> Headlines(Review review) =>
        AnswerTables
            .Totals(review)
            .ToDictionary(total => AnswerTables.TotalLabel(review, total), total => total.Reserve()?.Mean ?? 0);

    public SegmentReview SegmentOf(Review review) =>
        review.Segments.FirstOrDefault(segment => segment.Name == Segment) ?? review.Segments[0];
}

internal sealed record SavedReview(string Id, string Name, DateOnly ValuationDate, DateTimeOffset Created);

public abstract class WorkspaceComponent : SegmentComponent
{
    [CascadingParameter]
    private WorkspaceView? GivenView { get; set; }

    internal WorkspaceView View => GivenView ?? throw Missing(nameof(View));

    internal SegmentAssumptions Assumed => AssumptionTables.Of(Review, Segment) ?? new();

    internal Place Here => Place.Of(Segment);
}
