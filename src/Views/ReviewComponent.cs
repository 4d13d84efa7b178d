using Bondy.Reserving.Reports;
using Bondy.Reserving.Reviews.Contracts;
using Microsoft.AspNetCore.Components;

namespace Bondy.Views;

/// <summary>
/// Razor makes components and their parameters public. A cascading value need not be, so the review arrives as one,
/// and its types stay internal.
/// </summary>
public abstract class ReviewComponent : ComponentBase
{
    [CascadingParameter]
    private Review? GivenReview { get; set; }

    internal Review Review => GivenReview ?? throw Missing(nameof(Review));

    private protected InvalidOperationException Missing(string value) =>
        new($"{GetType().Name} needs a cascading {value}.");
}

public abstract class SegmentComponent : ReviewComponent
{
    [CascadingParameter]
    internal ReviewControls? Controls { get; set; }

    [CascadingParameter]
    private SegmentReview? GivenSegment { get; set; }

    internal SegmentReview Segment => GivenSegment ?? throw Missing(nameof(Segment));

    internal MoneyFormat Amounts => MoneyFormat.For(Segment.Total);
}

public abstract class LossesComponent : SegmentComponent
{
    [CascadingParameter]
    private Losses? GivenLosses { get; set; }

    internal Losses Losses => GivenLosses ?? throw Missing(nameof(Losses));
}
