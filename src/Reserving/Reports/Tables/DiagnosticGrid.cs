using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Reserving.Reports.Tables;

/// <summary>A diagnostic triangle as rows and columns, with its words, for every output.</summary>
internal sealed class DiagnosticGrid(DiagnosticTriangle triangle)
{
    private readonly ILookup<(string, double), DiagnosticCell> _cells = triangle.Cells.ToLookup(cell =>
        (cell.Origin, cell.Age)
    );

    public List<string> Origins { get; } = [.. triangle.Cells.Select(cell => cell.Origin).Distinct()];

    public List<double> Ages { get; } = [.. triangle.Cells.Select(cell => cell.Age).Distinct().Order()];

    /// <summary>An average has about three figures, whatever the amounts are counted in.</summary>
    public string Format { get; } = FormatOf(triangle);

    private bool IsShare => triangle.Name is DiagnosticTriangle.ClosureRate or DiagnosticTriangle.PaidOverReported;

    public bool IsUpward => triangle.Shift is { IsUpward: true };

    public string Title =>
        triangle.Name switch
        {
            DiagnosticTriangle.ClosureRate => "Closure rate: closed over reported claims",
            DiagnosticTriangle.AveragePaid => "Average paid, for each closed claim",
            DiagnosticTriangle.AverageCase => "Average case reserve, for each open claim",
            _ => Words.Title(triangle.Name),
        };

    public string Finding =>
        triangle.Shift is { } shift
            ? $"From {Words.Date(shift.From)} the diagonals are {(IsUpward ? "higher" : "lower")} than earlier ones at "
                + $"the same ages{(IsShare ? "" : ", beyond the severity trend")}. Their cells are in bold."
            : "No shift along the diagonals is marked.";

    public static IEnumerable<DiagnosticGrid> Of(SegmentReview segment) =>
        (segment.Diagnostics?.Triangles ?? []).Select(triangle => new DiagnosticGrid(triangle));

    public DiagnosticCell? At(string origin, double age) => _cells[(origin, age)].FirstOrDefault();

    public bool IsShifted(DiagnosticCell cell) => cell.Date >= triangle.Shift?.From;

    private static string FormatOf(DiagnosticTriangle triangle)
    {
        const int MostDecimals = 8;
        if (triangle.Name is DiagnosticTriangle.ClosureRate or DiagnosticTriangle.PaidOverReported)
        {
            return "0.0%";
        }

        var sizes = triangle.Cells.Select(cell => Math.Abs(cell.Value)).Order().ToList();
        var decimals = Math.Clamp(2 - Math.Floor(Math.Log10(sizes[sizes.Count / 2])), 0, MostDecimals);
        return $"#,##0.{new string('0', (int)decimals)}".TrimEnd('.');
    }
}
