using Bondy.Models.Data;

namespace Bondy.Reserving.Squares;

/// <summary>What gets one fit: a slice of a book, or the whole book.</summary>
/// <param name="Label">Empty for the whole book.</param>
/// <param name="Positions">Where its slices are in the book.</param>
internal sealed record BookPart(string Label, Triangle Triangle, IReadOnlyList<int> Positions)
{
    public Triangle? Target { get; init; }
}

/// <summary>Decides what is fitted together, for the page, the API and the command alike.</summary>
internal static class Book
{
    /// <summary>Each chosen slice on its own, unless they are to be pooled.</summary>
    public static IReadOnlyList<BookPart> Split(Triangle book, SquareRequest request, Triangle? target = null)
    {
        var whole = new BookPart("", book, [.. Enumerable.Range(0, book.Slices.Count)]) { Target = target };
        if (request.Pool || book.Slices.Count == 1)
        {
            return [whole];
        }

        var fitted = SliceSelection.Require(book, request.ModelConfig?.Slice);
        var predicted = request.PredictConfig?.Slice is { } wanted ? SliceSelection.Require(book, wanted) : fitted;

        // A slice that is predicted without being fitted can only take the others' common fit.
        if (predicted.Except(fitted).Any() || Alike(book, fitted).Count <= 1)
        {
            return [whole];
        }

        var labels = book.SliceLabels();
        var parts = Alike(book, predicted)
            .ConvertAll(positions => new BookPart(
                labels[positions[0]],
                new Triangle([.. positions.Select(at => book.Slices[at])]),
                positions
            ));
        if (parts.Count == 0)
        {
            return [whole];
        }

        return target is null ? parts : WithTargets(parts, target, ModelType.Named(request.ModelType));
    }

    /// <summary>
    /// Without the excluded cells that only other parts have. One that none has is kept, to be refused.
    /// </summary>
    public static SquareRequest RequestFor(BookPart part, IReadOnlyList<BookPart> parts, SquareRequest request)
    {
        return request with { ModelConfig = Own(request.ModelConfig), BodyModelConfig = Own(request.BodyModelConfig) };

        ModelConfig? Own(ModelConfig? config) =>
            config?.Exclude is { } excluded ? config with { Exclude = [.. excluded.Where(IsOwn)] } : config;

        bool IsOwn(ExcludedCell cell) => Has(part, cell) || !parts.Any(other => Has(other, cell));
    }

    private static bool Has(BookPart part, ExcludedCell wanted) =>
        part.Triangle.Cells.Any(cell =>
            cell.Period.Start == wanted.PeriodStart && cell.EvaluationDate == wanted.EvaluationDate
        );

    /// <summary>Slices with the same metadata are one slice sent in pieces.</summary>
    private static List<List<int>> Alike(Triangle book, IEnumerable<int> positions) =>
        [
            .. positions
                .Where(at => book.Slices[at].Cells.Count > 0)
                .GroupBy(at => book.Slices[at].Metadata.Normalised(), (_, alike) => alike.ToList()),
        ];

    private static List<BookPart> WithTargets(List<BookPart> parts, Triangle target, ModelType type)
    {
        var wanted = target.Slices.ToLookup(slice => slice.Metadata.Normalised());
        var known = parts.Select(MetadataOf).ToHashSet();
        if (wanted.FirstOrDefault(alike => !known.Contains(alike.Key)) is { } stray)
        {
            throw InputException.Option(
                "target_triangle",
                $"has the slice {InputException.Quote(stray.First().Metadata.ToString())}, which is not among those "
                    + "fitted. Give it the metadata of one that is, or set pool to true."
            );
        }

        // A forecast has nothing to say of a slice without a target; a developed slice still has its reserve.
        return
        [
            .. parts
                .Where(part => type.ModelClass != ModelClass.Forecast || wanted.Contains(MetadataOf(part)))
                .Select(part => part with { Target = TargetOf(part) }),
        ];

        Triangle? TargetOf(BookPart part) =>
            wanted.Contains(MetadataOf(part)) ? new Triangle([.. wanted[MetadataOf(part)]]) : null;
    }

    private static Metadata MetadataOf(BookPart part) => part.Triangle.Slices[0].Metadata.Normalised();
}
