using ClosedXML.Excel;

namespace Bondy.Reserving.Worksheets;

/// <summary>The rows of one table. Rows and columns count from 0, and column 0 holds the labels.</summary>
internal sealed class Block(SheetWriter sheet, int top, int rows)
{
    public static SheetCell[] Bold(IEnumerable<SheetCell> entries) =>
        [.. entries.Select(entry => entry with { IsBold = true })];

    public void Put(int row, int column, SheetCell entry)
    {
        if (column == 0 && entry.Value.IsText)
        {
            sheet.MakeRoomFor(entry.Value.GetText());
        }

        sheet.Put(top + row, column + 1, entry);
    }

    public void PutRow(int row, params IEnumerable<SheetCell> entries)
    {
        foreach (var (column, entry) in entries.Index())
        {
            Put(row, column, entry);
        }
    }

    public string At(int row, int column) => $"{XLHelper.GetColumnLetterFromNumber(column + 1)}{top + row}";

    /// <summary>The address for a formula on another sheet.</summary>
    public string FromAfar(int row, int column) => $"'{sheet.Name}'!{At(row, column)}";

    /// <summary>A column, from one row to the table's last.</summary>
    public string Down(int column, int from = 0) => $"{At(from, column)}:{At(rows - 1, column)}";

    /// <summary>For a table whose last row is its total.</summary>
    public SheetCell Sum(int column, bool isKnown = true) =>
        isKnown ? SheetCell.Live($"SUM({At(0, column)}:{At(rows - 2, column)})") : SheetCell.Unknown;
}
