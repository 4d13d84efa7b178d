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

    /// <param name="data">The files that it read. With none, it is taken to have read the older part of the book.</param>
    public PreviousReview ReadPrevious(string path, string[] data, Triangle book)
    {
        var review = Read(path, Answer);
        var date = review.ValuationDate;
        var earlier = options with { LastDiagonal = options.LastDiagonal is null ? null : date };
        var triangle = data.Length > 0 ? ReadBook(data, earlier).Triangle : book;
        var previous = new PreviousReview(
            triangle.Where(cell => cell.EvaluationDate <= date),
            review with
            {
                Name = review.Name ?? Path.GetFileName(path),
            }
        );
        if (OtherLosses(previous, book) is { } segment)
        {
            throw new InputException(
                "previous_data_differs",
                $"The losses of {InputException.Quote(segment)} at {date.Iso()} are not those that "
                    + $"{InputException.Quote(path)} reviewed. Name the files that it read with --previous-data."
            );
        }

        return previous;
    }

    /// <summary>The first segment, of those still in the book, whose latest losses are not the review's.</summary>
    private static string? OtherLosses(PreviousReview previous, Triangle book)
    {
        var reviewed = previous.Review.Segments.Where(segment => segment.Error is null).ToList();
        if (!previous.Triangle.Cells.Any())
        {
            return previous.Review.Segments[0].Name;
        }

        var assumed = previous.Review.Assumptions;
        var current = SegmentSource.Of(book, assumed.For).Select(source => source.Name).ToHashSet();
        var sources = SegmentSource.Of(previous.Triangle, assumed.For);
        return reviewed.Find(segment => current.Contains(segment.Name) && !IsSame(segment))?.Name;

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
