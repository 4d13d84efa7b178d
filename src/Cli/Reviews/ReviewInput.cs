using System.Text.Json;
using Bondy.Reserving.Compute;
using Bondy.Reserving.Importing;
using Bondy.Reserving.Options;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Judgements;

namespace Bondy.Cli;

/// <summary>Reads the files of a review. A fault names its file.</summary>
internal sealed class ReviewInput(Limits limits, ImportOptions options)
{
    public Import ReadBook(string[] files) => ReadBook(files, options);

    public Assumptions ReadAssumptions(string? path, Assumptions flags)
    {
        var file = path is null ? new Assumptions() : Read(path, AssumptionsFile.Read);
        return flags.Over(file) with { Segments = file.Segments };
    }

    /// <param name="data">The files that it read. With none, its losses are taken from its answer.</param>
    public PreviousReview ReadPrevious(string path, string[] data)
    {
        var review = Read(path, Answer);
        review = review with { Name = review.Name ?? Path.GetFileName(path) };
        if (data.Length == 0)
        {
            return new PreviousReview(null, review);
        }

        var date = review.ValuationDate;
        var earlier = options with { LastDiagonal = options.LastDiagonal is null ? null : date };
        var triangle = ReadBook(data, earlier).Triangle.Where(cell => cell.EvaluationDate <= date);
        if (OtherLosses(review, triangle) is { } segment)
        {
            throw new InputException(
                "previous_data_differs",
                $"The losses of {InputException.Quote(segment)} at {date.Iso()} are not those that "
                    + $"{InputException.Quote(path)} reviewed. Name the files that it read with --previous-data, "
                    + "or leave that out."
            );
        }

        return new PreviousReview(triangle, review);
    }

    /// <summary>The first segment of the triangle whose latest losses are not the review's.</summary>
    private static string? OtherLosses(Review review, Triangle triangle)
    {
        if (!triangle.Cells.Any())
        {
            return review.Segments[0].Name;
        }

        var sources = SegmentSource.Of(triangle, review.Assumptions.For);
        return review
            .Segments.Where(segment => segment.Error is null && sources.Exists(source => source.Name == segment.Name))
            .FirstOrDefault(segment => !IsSame(segment))
            ?.Name;

        bool IsSame(SegmentReview segment) =>
            sources.Find(source => source.Name == segment.Name)?.Segment?.Origins is { } origins
            && origins.Count == segment.Origins.Count
            && origins
                .Zip(segment.Origins)
                .All(pair => pair.First.Paid == pair.Second.Paid && pair.First.Reported == pair.Second.Reported);
    }

    private static Review Answer(byte[] file)
    {
        try
        {
            var review = JsonSerializer.Deserialize<Review>(new MemoryStream(file), Json.Options);
            return review is { Assumptions: not null, Segments.Count: > 0 } ? review : throw new JsonException();
        }
        catch (JsonException)
        {
            throw InputException.Option(
                "previous",
                "is not a review's answer. Name the .json file that --output wrote."
            );
        }
    }

    private Import ReadBook(string[] files, ImportOptions reading)
    {
        return ReviewFiles.Join([.. files.Distinct().Select(ReadFile)]);

        BookFile ReadFile(string file) =>
            Read(file, bytes => ReviewFiles.Read(file, bytes, reading, limits.ForImport()));
    }

    private T Read<T>(string path, Func<byte[], T> parse)
    {
        try
        {
            return parse(Flags.Read(path, limits));
        }
        catch (InputException fault)
        {
            throw new InputException(fault.Code, $"{(path == "-" ? "standard input" : path)}: {fault.Message}");
        }
    }
}
