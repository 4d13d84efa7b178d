namespace Bondy.Spreadsheets;

internal sealed class SkippedRows(Grid grid)
{
    public const int Listed = 100;

    public List<SkippedRow> First { get; } = [];

    public int Count { get; private set; }

    public void Add(int row, string reason)
    {
        if (grid.Filled(row).Any() && ++Count <= Listed)
        {
            First.Add(new SkippedRow(grid.Sheet, row + 1, grid.Line(row), reason));
        }
    }
}
