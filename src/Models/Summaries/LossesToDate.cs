using Bondy.Models.Data;

namespace Bondy.Models.Summaries;

/// <summary>Any loss of an origin at the date of its latest fact, whichever loss was modelled.</summary>
internal sealed class LossesToDate(LossData source)
{
    private readonly ILookup<(Metadata, Period), Cell> _cells = source
        .Slices.Select(index => source.Triangle.Slices[index])
        .Select(slice => slice with { Metadata = slice.Metadata.Normalised() })
        .SelectMany(slice => slice.Cells, (slice, cell) => (slice.Metadata, Cell: cell))
        .ToLookup(one => (one.Metadata, one.Cell.Period), one => one.Cell);

    /// <summary>Null where the triangle does not say.</summary>
    public double? Of(Origin origin, LossDefinition loss)
    {
        var date = origin.LatestKnown.Date;
        return _cells[(source.Triangle.Slices[origin.Slice].Metadata.Normalised(), origin.Period)]
            .Where(cell => cell.EvaluationDate == date)
            .Select(cell => cell.Values[loss.Field()].Mean)
            .FirstOrDefault(amount => amount is { } known && Math.Abs(known) <= Spread.LargestDraw);
    }
}
