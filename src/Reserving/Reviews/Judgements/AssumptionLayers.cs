using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Reserving.Reviews.Judgements;

/// <summary>Lays assumptions over others: a segment's over the book's, flags over a file, new over carried.</summary>
internal static class AssumptionLayers
{
    /// <summary>Whatever these leave out is taken whole from the others.</summary>
    public static T Over<T>(this T given, SharedAssumptions others)
        where T : SharedAssumptions
    {
        var both = given with { };
        var common = others is T ? typeof(T) : typeof(SharedAssumptions);
        foreach (var property in common.GetProperties())
        {
            property.SetValue(both, property.GetValue(given) ?? property.GetValue(others));
        }

        return both;
    }

    /// <summary>All that applies to one segment, from resolved assumptions.</summary>
    public static SegmentAssumptions For(this Assumptions book, string segment)
    {
        var own = book.Segments?.GetValueOrDefault(segment) ?? new SegmentAssumptions();
        return own.Over(book with { Comment = null, Clear = null });
    }
}
