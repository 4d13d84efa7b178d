using System.Text;
using Bondy.Reserving.Faults;
using Bondy.Reserving.Options;
using Bondy.Reserving.Reviews;
using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Api;

/// <summary>What the page sends beside its files, as the form's field named state.</summary>
internal sealed record PageState
{
    public Assumptions? Assumptions { get; init; }

    /// <summary>They come from a file, so what they leave out is carried over and not cleared.</summary>
    public bool IsPartial { get; init; }

    public string? Previous { get; init; }

    public WorkspaceView View { get; init; } = new();

    /// <summary>The id of a stored review that has these assumptions.</summary>
    public string? Saved { get; init; }

    /// <summary>The id of the stored review that the work was opened from, or last saved as.</summary>
    public string? Opened { get; init; }

    public string? Name { get; init; }

    public bool Overwrite { get; init; }

    public ReviewFormat Format { get; init; }
}

/// <summary>One request of the page. It carries all of the user's work, so any node can answer it.</summary>
internal sealed class PageWork(HttpContext context, Organisation organisation, Import import, PageState state)
{
    public PageState State { get; } = state;

    private ReviewStore Store => context.RequestServices.GetRequiredService<ReviewStore>();

    public static async Task<PageWork> ReadAsync(HttpContext context, Organisation organisation)
    {
        var book = await PageBook.ReadAsync(context.Request);
        using var json = RequestBody.Parse(Encoding.UTF8.GetBytes(book["state"] ?? "{}"));
        return new PageWork(context, organisation, book.Import, OptionBinder.Bind<PageState>(json.RootElement));
    }

    /// <summary>Until something changes, a saved review shows the figures that were stored.</summary>
    public async Task<Review> ReviewAsync(IProgress<ReviewProgress>? progress = null) =>
        await StoredAsync() ?? await RunAsync(await JobAsync() with { Progress = progress });

    public async Task<Review> SaveAsync()
    {
        var row = await Store.AcceptAsync(organisation, State.Name ?? "", State.Overwrite, State.Previous);
        if (await StoredAsync() is { Id: { } id } stored)
        {
            var copy = new ReviewJob(import.Triangle, null)
            {
                Previous = await Store.KeptPreviousAsync(organisation, id),
            };
            return await Store.SaveAsync(row, copy, stored, State.Overwrite);
        }

        var job = await JobAsync();
        return await Store.SaveAsync(row, job, await RunAsync(job), State.Overwrite);
    }

    /// <summary>The page edits the assumptions as they were answered, so what is blank in them was cleared.</summary>
    private async Task<ReviewJob> JobAsync() =>
        new(import.Triangle, State.Assumptions)
        {
            Import = import,
            Previous = State.Previous is { } name ? await PreviousAsync(name) : null,
            HasAllAssumptions = State is { Assumptions: not null, IsPartial: false },
        };

    private async Task<PreviousReview> PreviousAsync(string name)
    {
        var kept = State.Opened is { } id ? await Store.KeptPreviousAsync(organisation, id) : null;
        return kept?.Review.Name == name ? kept : await Store.PreviousAsync(organisation, name);
    }

    private async Task<Review> RunAsync(ReviewJob job)
    {
        var review = await context.RequestServices.GetRequiredService<Reviewer>().RunAsync(job, context.RequestAborted);
        return review with { Name = State.Name };
    }

    private async Task<Review?> StoredAsync()
    {
        if (State.Saved is not { } id)
        {
            return null;
        }

        try
        {
            var row = await Store.FindAsync(organisation, id);
            var hasSameData = Json.Write(await Store.TriangleAsync(row)) == Json.Write(import.Triangle);
            return hasSameData ? await Store.ReviewAsync(row) : null;
        }
        catch (RefusalException refusal) when (refusal.Status == StatusCodes.Status404NotFound)
        {
            // Someone deleted or replaced it. The page then says that the work is not saved.
            return null;
        }
    }
}
