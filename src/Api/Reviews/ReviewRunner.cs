using Bondy.Reserving.Reviews;
using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Api;

/// <summary>Carries out a request: fetches what it names, reviews the triangle, and stores the review if asked.</summary>
internal sealed class ReviewRunner(Reviewer reviewer, ReviewStore reviews, TriangleStore triangles)
{
    public async Task<Review> RunAsync(
        Organisation organisation,
        Bound<ReviewRequest> bound,
        CancellationToken cancellation
    )
    {
        var (request, import) = bound;
        var row = request.Name is { } name
            ? await reviews.AcceptAsync(organisation, name, request.Overwrite, request.Previous)
            : null;
        var triangle = await triangles.GivenAsync(organisation, request.TriangleData, request.TriangleName);
        var job = new ReviewJob(triangle, request.Assumptions)
        {
            Import = import,
            Previous = request.Previous is { } previous ? await reviews.PreviousAsync(organisation, previous) : null,
        };
        var review = await reviewer.RunAsync(job, cancellation);
        return row is null ? review : await reviews.SaveAsync(row, job, review, request.Overwrite);
    }
}
