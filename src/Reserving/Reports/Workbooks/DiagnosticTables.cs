using Bondy.Reserving.Reports.Tables;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reports.Workbooks;

/// <summary>A segment's diagnostic triangles, as values.</summary>
internal static class DiagnosticTables
{
    public static void Write(SheetWriter sheet, SegmentReview segment)
    {
        foreach (var grid in DiagnosticGrid.Of(segment))
        {
            var block = sheet.Table(
                grid.Title,
                grid.Finding,
                ["Origin", .. grid.Ages.Select(Words.Age)],
                grid.Origins.Count
            );
            foreach (var (row, origin) in grid.Origins.Index())
            {
                block.Put(row, 0, origin);
                foreach (var (column, age) in grid.Ages.Index())
                {
                    if (grid.At(origin, age) is { } cell)
                    {
                        var number = SheetCell.Number(cell.Value, grid.Format);
                        block.Put(row, column + 1, number with { IsBold = grid.IsShifted(cell) });
                    }
                }
            }
        }
    }
}
