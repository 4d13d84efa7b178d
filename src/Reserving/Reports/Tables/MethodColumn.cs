using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Methods;

namespace Bondy.Reserving.Reports.Tables;

/// <summary>A method that has figures.</summary>
internal sealed record MethodColumn(string Name, MethodFigures Total, IReadOnlyList<MethodFigures> Origins)
{
    public string Title => ReviewMethods.TitleOf(Name);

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
