namespace Bondy.Spreadsheets;

/// <summary>Finds the tables in a file's sheets, chooses among them, and reads them.</summary>
internal static class Sheets
{
    // How far down a sheet, or past a table, a heading is looked for.
    private const int SearchRows = 2000;
    private const int SearchCells = 200_000;
    private const int MostTables = 50;

    public static TriangleAsRead Read(
        List<Grid> grids,
        Reading file,
        ImportOptions options,
        ImportLimits limits,
        List<Notice> notices,
        CancellationToken cancellation
    )
    {
        var found = Find(grids, options, cancellation);
        var chosen = TableChoice.Among(found, options);
        if (found.Except(chosen.Select(choice => choice.Table)).ToList() is { Count: > 0 } others)
        {
            notices.Add(
                new Notice(
                    "tables_skipped",
                    $"The tables at {string.Join("; ", others)} are not read. "
                        + "Set sheet or header_row to read one of them instead."
                )
            );
        }

        var parts = chosen.ConvertAll(choice =>
            new TableReader(choice.Table, choice.Field, file, options, notices).Read(limits, cancellation)
        );
        var triangles = RiskBases.Shared(parts.ConvertAll(part => part.Triangle), notices);
        parts = [.. parts.Zip(triangles, (part, triangle) => part with { Triangle = triangle })];
        var whole = parts.Aggregate(
            (all, part) =>
                new TriangleAsRead(
                    all.Triangle.Join(part.Triangle),
                    all.Reading with
                    {
                        Columns = [.. all.Reading.Columns, .. part.Reading.Columns],
                        RowsSkipped = all.Reading.RowsSkipped + part.Reading.RowsSkipped,
                        SkippedRows =
                        [
                            .. all.Reading.SkippedRows.Concat(part.Reading.SkippedRows).Take(SkippedRows.Listed),
                        ],
                    }
                )
        );
        if (whole.Reading.Layout == Layout.Bermuda)
        {
            return whole;
        }

        return whole with
        {
            Triangle = CaseReserves.AddReported(whole.Triangle, notices),
        };
    }

    /// <summary>The surer ways of recognising a table are tried on every sheet before the looser ones.</summary>
    public static List<SheetTable> Find(List<Grid> grids, ImportOptions options, CancellationToken cancellation)
    {
        SheetTable? Matrix(Grid grid, int row, int fewestAges, bool numbered = false) =>
            new MatrixLayout(grid, options, numbered).At(row, fewestAges);
        SheetTable? Long(Grid grid, int row, Search search) => new LongLayout(grid, row, options, search).Table();
        Way[] ways =
        [
            new((grid, row) => Matrix(grid, row, fewestAges: 2) ?? Long(grid, row, Search.ByHeading)),
            new((grid, row) => Matrix(grid, row, fewestAges: 2), Transposed: true),
            new((grid, row) => Matrix(grid, row, fewestAges: 2, numbered: true) ?? Long(grid, row, Search.Numbered)),
            new((grid, row) => Matrix(grid, row, fewestAges: 1) ?? Long(grid, row, Search.ByContent)),
            new((grid, row) => new MatrixLayout(grid, options).WithoutAges(row)),
            new(BareBlock.At),
        ];
        foreach (var (at, transposed) in ways)
        {
            var tables = grids
                .Where(grid => !transposed || (grid.Rows <= SearchRows && options.HeaderRow is null))
                .SelectMany(grid => Panels.Of(transposed ? grid.Transposed() : grid, options))
                .SelectMany(grid => Scan(grid, at))
                .Take(MostTables)
                .ToList();
            if (tables.Count > 0)
            {
                return tables;
            }
        }

        var start = grids
            .SelectMany(grid =>
                Enumerable.Range(0, Math.Min(grid.Rows, SearchRows)).Where(row => grid.Width(row) > 1).Select(grid.Line)
            )
            .Take(2)
            .Select(line => Quote(line));
        throw new InputException(
            "no_triangle",
            "No triangle was found. A matrix needs origins down one column, as years, quarters, "
                + "months, dates or 1, 2, 3, and ages or valuation dates across. "
                + "A long table needs an origin, an age or valuation, and an amount column; "
                + "name them with columns. The first rows are "
                + $"{string.Join(" and ", start.DefaultIfEmpty("single cells; check separator"))}.",
            "columns"
        );

        IEnumerable<SheetTable> Scan(Grid grid, Func<Grid, int, SheetTable?> at)
        {
            // A wide sheet is searched less deeply, to bound the work.
            var depth = Math.Min(SearchRows, 1 + (SearchCells / (grid.Columns + 1)));
            var top = 0;
            for (
                var row = (options.HeaderRow ?? 1) - 1;
                row < (options.HeaderRow ?? Math.Min(grid.Rows, top + depth));
                row++
            )
            {
                cancellation.ThrowIfCancellationRequested();
                if (grid.Width(row) > 0 && at(grid, row) is { } table)
                {
                    yield return table with
                    {
                        TopRow = top,
                    };
                    top = table.EndRow;
                    row = table.EndRow - 1;
                }
            }
        }
    }

    private sealed record Way(Func<Grid, int, SheetTable?> At, bool Transposed = false);
}
