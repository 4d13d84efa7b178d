namespace Bondy.Reserving.Importing;

/// <summary>Chooses what to show of a sheet: its top, the start of each table, its end, and any cited cell.</summary>
/// <param name="reading">Null unless the file was read as a triangle.</param>
internal sealed class SheetWindow(Grid grid, List<SheetTable> tables, Reading? reading, string? refusal)
{
    // A matrix is checked by its shape, and a list by its first rows.
    private const int MatrixRows = 60;
    private const int ListRows = 12;
    private const int MostRows = 160;
    private const int MostColumns = 64;
    private const int Around = 2;
    private const int LongestText = 80;

    private readonly HashSet<GridPlace> _cited = [.. grid.CitedIn(refusal ?? "")];
    private readonly bool _isTransposed = tables is [{ Grid.IsTransposed: true }, ..];

    public SheetPreview Preview()
    {
        var columns = Enumerable
            .Range(0, Math.Min(grid.Columns, MostColumns))
            .Union(_cited.Select(place => place.Column))
            .Order()
            .Select(index => new PreviewColumn(index, Grid.Letters(index), _isTransposed ? null : RoleOf(index)))
            .ToList();
        return new SheetPreview(grid.Sheet, columns, [.. ShownRows().Select(row => Row(row, columns))])
        {
            AllRows = grid.Rows,
            AllColumns = grid.Columns,
            IsRead = tables.Count > 0,
            RolesAreRows = _isTransposed,
        };
    }

    private IEnumerable<int> ShownRows() =>
        Enumerable
            .Range(0, _isTransposed ? MatrixRows : ListRows)
            .Union(
                tables.SelectMany(table =>
                    Enumerable.Range(table.HeaderRow - Around, Around + 1 + (table.IsMatrix ? MatrixRows : ListRows))
                )
            )
            .Take(MostRows)
            .Union(Enumerable.Range(grid.Rows - Around, Around))
            .Union(_cited.SelectMany(place => Enumerable.Range(place.Row - Around, (2 * Around) + 1)))
            .Where(row => row >= 0 && row < grid.Rows)
            .Order();

    private PreviewRow Row(int row, List<PreviewColumn> columns) =>
        new(row, columns.ConvertAll(column => Cell(new GridPlace(row, column.Index))))
        {
            IsHeading = _isTransposed
                ? RoleOf(row).Role == Role.Origin
                : tables.Exists(table => table.HeaderRow == row),
            Skipped = _isTransposed
                ? null
                : reading?.SkippedRows.FirstOrDefault(skip => skip.Sheet == grid.Sheet && skip.Row == row + 1)?.Reason,
            Role = _isTransposed ? RoleOf(row) : null,
        };

    private PreviewCell Cell(GridPlace place)
    {
        var text = grid[place.Row, place.Column];
        var shown = text.Length > LongestText ? string.Concat(text[..LongestText], "…") : text.ToString();
        return new PreviewCell(shown, _cited.Contains(place));
    }

    private LineRole RoleOf(int index)
    {
        var letters = Grid.Letters(index);
        var column = tables
            .SelectMany(table => table.Columns)
            .Where(column => column.Index == index)
            .MaxBy(column => column.Role != Role.Ignore);

        // Reading a table can rename its amounts.
        var read = reading?.Columns.FirstOrDefault(read => read.Sheet == grid.Sheet && read.Column == letters);
        return new LineRole(letters, column?.Role ?? Role.Ignore, read?.Field ?? column?.Field);
    }
}
