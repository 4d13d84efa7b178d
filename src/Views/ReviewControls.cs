using Bondy.Reserving.Reports.Tables;
using Bondy.Reserving.Reviews.Contracts;
using Microsoft.AspNetCore.Components;

namespace Bondy.Views;

/// <summary>What an interactive page puts into the tables. The report has none.</summary>
internal sealed record ReviewControls
{
    /// <summary>Takes the place of a link ratio's text, which it is given to wrap.</summary>
    public RenderFragment<RatioPlace>? Ratio { get; init; }

    /// <summary>Takes the place of an average's figure, and of its row's heading.</summary>
    public RenderFragment<AveragePlace>? Average { get; init; }

    /// <summary>Takes the place of a method's ultimate for an origin.</summary>
    public RenderFragment<UltimatePlace>? Ultimate { get; init; }

    /// <summary>Takes the place of a selected factor's text.</summary>
    public RenderFragment<FactorPlace>? Factor { get; init; }

    /// <summary>Takes the place of the basis, at the end of an origin's row of methods.</summary>
    public RenderFragment<OriginPlace>? Origin { get; init; }
}

internal sealed record RatioPlace(
    SegmentReview Segment,
    Losses Losses,
    LinkColumn Link,
    ObservedRatio Ratio,
    string Text
);

/// <param name="Link">Null for the tail.</param>
internal sealed record FactorPlace(SegmentReview Segment, Losses Losses, LinkColumn? Link, string Text);

/// <param name="Link">Null for the row's heading.</param>
internal sealed record AveragePlace(string Name, LinkColumn? Link, string Text);

internal sealed record UltimatePlace(OriginFigures Origin, MethodColumn Method, string Text);

internal sealed record OriginPlace(SegmentReview Segment, OriginFigures Origin, string Text);
