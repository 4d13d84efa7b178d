using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;
using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Reserving.Reviews.Data;

/// <summary>A segment as the previous review answered it.</summary>
/// <param name="Assumptions">Resolved for it.</param>
internal sealed record PreviousSegment(SegmentReview Review, SegmentAssumptions Assumptions)
{
    public OriginFigures? Origin(string name) => Review.Origins.FirstOrDefault(origin => origin.Origin == name);

    public LinkRatioTable? TableOf(LossHistory history) =>
        history.IsPaid ? Review.LinkRatios?.Paid : Review.LinkRatios?.Reported;

    /// <summary>As if its losses were those that a method restated. Null if that method had no figures.</summary>
    public PreviousSegment? AsRestatedBy(string method) =>
        Review.Methods.GetValueOrDefault(method)?.Restated is { } table
            ? this with
            {
                Review = Review with { LinkRatios = new LinkRatioTables(table, table) },
            }
            : null;

    /// <summary>The share of an origin's exposure to date that was already earned then.</summary>
    public double ShareEarnedBefore(string origin, double earnedNow) =>
        Origin(origin) is { } before && earnedNow > 0 ? Math.Min(1, before.EarnedShare / earnedNow) : 0;

    /// <summary>The factors of its classical methods. Null if it lacked that loss.</summary>
    public Pattern? Selected(LossHistory history) =>
        TableOf(history) is { Links.Count: > 0 } table
            ? new Pattern(
                history.Exposure,
                [.. table.Links.Select(link => new Link(history.Lag(link.Age), history.Lag(link.ToAge)))],
                [.. table.Links.Select(link => link.Selected)],
                table.SelectedTail
            )
            : null;

    /// <summary>Bondy's, with any that were judged in their place.</summary>
    public Pattern? OfBondy(LossHistory history)
    {
        if (TableOf(history) is not { } table)
        {
            return null;
        }

        var isTailTyped = history.Judgements(Assumptions).Tail is not null;
        return Selected(history)
            ?.With(
                [.. table.Links.Select(link => link.Judged ? link.Selected : link.Bondy?.Mean ?? link.Selected)],
                isTailTyped ? table.SelectedTail : table.BondyTail ?? table.SelectedTail
            );
    }
}
