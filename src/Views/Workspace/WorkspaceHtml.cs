using Bondy.Reserving.Reviews.Contracts;
using Microsoft.AspNetCore.Components;
using Microsoft.Extensions.DependencyInjection;

namespace Bondy.Views;

/// <summary>The page, and the fragments that it asks for.</summary>
internal static class WorkspaceHtml
{
    public static Task<string> ShellAsync() => Standalone.RenderAsync<Shell>(services => services);

    public static Task<string> ReviewAsync(Review review, WorkspaceView view) => RenderAsync<Workspace>(review, view);

    public static Task<string> OriginAsync(Review review, WorkspaceView view) =>
        RenderAsync<OriginEditor>(review, view);

    public static Task<string> SavedAsync(IReadOnlyList<SavedReview> reviews) =>
        Standalone.RenderAsync<SavedList>(services => services.AddCascadingValue(_ => reviews));

    private static Task<string> RenderAsync<TComponent>(Review review, WorkspaceView view)
        where TComponent : IComponent =>
        Standalone.RenderAsync<TComponent>(services =>
            services
                .AddCascadingValue(_ => review)
                .AddCascadingValue(_ => view)
                .AddCascadingValue(_ => view.SegmentOf(review))
        );
}
