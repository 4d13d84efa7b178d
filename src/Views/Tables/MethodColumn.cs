using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Views;

/// <summary>A method that has figures.</summary>
internal sealed record MethodColumn(string Name, MethodFigures Total, IReadOnlyList<MethodFigures> Origins)
{
    public string Title => Words.MethodTitle(Name);

    public double? Reserve => Total.Unpaid ?? Total.Ibnr;

    public static IReadOnlyList<MethodColumn> Of(SegmentReview segment)
    {
        var columns = new List<MethodColumn>();
        foreach (var (name, result) in segment.Methods)
        {
            if (result.Total is { } total)
            {
                columns.Add(new(name, total, result.Origins));
            }
        }

        return columns;
    }
}
