using System.Globalization;
using Bondy.Reserving.Compute;
using Bondy.Reserving.Reviews;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Tests;

/// <summary>Runs reviews without a service.</summary>
internal static class Reviews
{
    private static readonly WorkRunner Runner = new(new Limits());

    // Shared, so that tests of judgements share their fits.
    private static readonly Reviewer Shared = Fresh();

    public static Triangle Sample { get; } =
        TriangleFile.Read(File.ReadAllBytes(Files.Sample("paid-and-reported.csv"))).Triangle;

    /// <summary>One that remembers nothing.</summary>
    public static Reviewer Fresh() => new(Runner);

    public static Task<Review> OfAsync(Triangle book, Assumptions assumptions, PreviousReview? previous = null) =>
        Shared.RunAsync(
            new ReviewJob(book, assumptions) { Previous = previous },
            TestContext.Current.CancellationToken
        );

    /// <param name="judgements">The lone segment's assumptions, as JSON.</param>
    public static async Task<SegmentReview> SegmentAsync(Triangle book, string judgements = "{}") =>
        (await OfAsync(book, Judging(Make.Options<SegmentAssumptions>(judgements)))).Segments[0];

    public static Assumptions Judging(SegmentAssumptions judgements) =>
        new()
        {
            Seed = 1,
            Segments = new Dictionary<string, SegmentAssumptions> { [SegmentSource.Lone] = judgements },
        };

    public static Triangle Labelled(this Triangle book, params (string Key, string Label)[] labels) =>
        new(
            new Slice(
                Metadata.None with
                {
                    Details = Fields.Of([.. labels.Select(label => (label.Key, Value.Of(label.Label)))]),
                },
                [.. book.Cells]
            )
        );

    public static Triangle Together(params Triangle[] books) => new([.. books.SelectMany(book => book.Slices)]);

    /// <summary>A published triangle from the public data, read without the product's importer.</summary>
    public static Triangle Published(string name) =>
        Make.Of(
            File.ReadLines(Files.Data("books.csv"))
                .Select(line => line.Split(','))
                .Where(row => row[0] == name)
                .Select(row => new Cell(
                    Period.Year((int)Number(row[1])),
                    new DateOnly((int)Number(row[2]), 12, 31),
                    row[3].Length > 0
                        ? Fields.Of(("paid_loss", Value.Of(Number(row[3]))))
                        : Fields.Of(("reported_loss", Value.Of(Number(row[4]))))
                ))
        );

    /// <summary>A figure that must be there.</summary>
    public static double Known(this double? figure) => Assert.NotNull(figure);

    public static double Unpaid(this SegmentReview segment) => (segment.Total?.Unpaid?.Mean).Known();

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
