using Bondy.Reserving.Reviews.Contracts;
using Microsoft.AspNetCore.Components;
using Microsoft.Extensions.DependencyInjection;

namespace Bondy.Views;

/// <summary>A review as one HTML file, which loads nothing and runs no script.</summary>
internal static class ReviewReport
{
    public static string Stylesheet { get; } =
        Standalone.Stylesheet("review.css") + Standalone.Stylesheet("charts.css");

    public static string Policy { get; } = Standalone.Policy(Stylesheet);

    public static Task<string> HtmlAsync(Review review) => RenderAsync<ReportDocument>(review);

    /// <summary>Renders a component, and cascades the values to it and to all that it holds.</summary>
    public static Task<string> RenderAsync<TComponent>(
        Review review,
        SegmentReview? segment = null,
        ReviewControls? controls = null
    )
        where TComponent : IComponent =>
        Standalone.RenderAsync<TComponent>(services =>
            services.AddCascadingValue(_ => review).AddCascadingValue(_ => segment).AddCascadingValue(_ => controls)
        );
}
