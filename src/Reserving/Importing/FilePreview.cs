using System.Globalization;

namespace Bondy.Reserving.Importing;

/// <summary>A file's own cells, for checking how it was read or finding why it was refused.</summary>
/// <param name="Sheets">Those shown. None if the file cannot be opened.</param>
/// <param name="SheetNames">All of a workbook's.</param>
internal sealed record FilePreview(IReadOnlyList<SheetPreview> Sheets, IReadOnlyList<string> SheetNames)
{
    private const int MostSheets = 12;
    private const int StatedRows = 12;
    private const int StatedFields = 20;

    public static FilePreview None { get; } = new([], []);

    /// <summary>True for JSON and .trib, which have cells but no grid, and leave no role to choose.</summary>
    public bool IsStated { get; private init; }

    public bool IsListing { get; private init; }

    /// <param name="read">Null if it was refused.</param>
    /// <param name="refusal">A message, whose cells are marked.</param>
    public static FilePreview Of(
        string fileName,
        ArraySegment<byte> file,
        ImportOptions options,
        BookFile? read,
        string? refusal,
        ImportLimits limits,
        CancellationToken cancellation
    )
    {
        var import = (read as NamedImport)?.Import;
        if (import?.Reading.Format is "json" or "trib")
        {
            return new FilePreview([Stated(import.Triangle)], []) { IsStated = true };
        }

        // The other sheets are shown too, unless that is too much to read.
        List<Grid>? Open(string? sheet) =>
            Attempt(() => TriangleFile.Grids(file, options with { Sheet = sheet }, limits, cancellation).Sheets);
        var grids = Open(null) ?? (options.Sheet is null ? null : Open(options.Sheet)) ?? [];
        var wanted = grids.FindAll(grid => grid.Sheet is null || (options.Sheet ?? grid.Sheet) == grid.Sheet);
        var tables = Tables(wanted, fileName, options, cancellation);
        var sheets = grids
            .Where(grid => grid.Columns > 0)
            .Select(grid => (Grid: grid, Tables: tables.FindAll(table => table.Grid.Sheet == grid.Sheet)))
            .OrderByDescending(sheet => sheet.Tables.Count > 0)
            .Take(MostSheets)
            .Select(sheet => new SheetWindow(sheet.Grid, sheet.Tables, import?.Reading, refusal).Preview());
        return new FilePreview([.. sheets], [.. grids.Select(grid => grid.Sheet).OfType<string>()])
        {
            IsListing = tables.Exists(table => table.Layout == Layout.ClaimListing),
        };
    }

    /// <summary>Found apart from the reading, so that a refused file has its roles too.</summary>
    private static List<SheetTable> Tables(
        List<Grid> grids,
        string fileName,
        ImportOptions options,
        CancellationToken cancellation
    )
    {
        if (Attempt(() => Spreadsheets.Sheets.Find(grids, options, cancellation)) is not { } found)
        {
            return PremiumTable.Find(grids, fileName, options) is { } premiums ? [premiums] : [];
        }

        return Attempt(() => TableChoice.Among(found, ReviewFiles.OptionsFor(fileName, options)))
            ?.ConvertAll(choice => choice.Table)
            ?? found;
    }

    /// <summary>Null on a refusal, which reading the file has already reported.</summary>
    private static T? Attempt<T>(Func<T> step)
        where T : class
    {
        try
        {
            return step();
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static SheetPreview Stated(Triangle triangle)
    {
        var fields = triangle.FieldNames();
        var shown = fields.Take(StatedFields).ToList();
        List<LineRole> roles =
        [
            new("segment", Role.Key, null),
            new("period_start", Role.Origin, null),
            new("period_end", Role.OriginEnd, null),
            new("evaluation_date", Role.Valuation, null),
            .. shown.Select(field => new LineRole(field, Role.Amount, field)),
        ];
        var unlabelled = triangle.Slices.Count == 1 ? 1 : 0;
        var rows = triangle
            .Slices.Zip(triangle.SliceLabels())
            .SelectMany(slice => slice.First.Cells, (slice, cell) => Texts(slice.Second, cell))
            .Take(StatedRows)
            .Prepend(roles.Select(role => role.Choice))
            .Select(
                (texts, row) =>
                    new PreviewRow(row, [.. texts.Skip(unlabelled).Select(text => new PreviewCell(text))])
                    {
                        IsHeading = row == 0,
                    }
            );
        var columns = roles.Skip(unlabelled).Select((role, at) => new PreviewColumn(at, Grid.Letters(at), role));
        return new SheetPreview(null, [.. columns], [.. rows])
        {
            AllRows = triangle.Cells.Count() + 1,
            AllColumns = roles.Count - unlabelled + fields.Count - shown.Count,
            IsRead = true,
        };

        IEnumerable<string> Texts(string segment, Cell cell) =>
            [
                segment,
                cell.Period.Start.Iso(),
                cell.Period.End.Iso(),
                cell.EvaluationDate.Iso(),
                .. shown.Select(field => Text(cell.Values[field])),
            ];
    }

    private static string Text(Value value) =>
        value.HasDraws ? string.Create(CultureInfo.InvariantCulture, $"mean {value.Mean:0.##}") : $"{value}";
}
