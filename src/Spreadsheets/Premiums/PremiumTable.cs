namespace Bondy.Spreadsheets;

/// <summary>Recognises a list of premiums: origins, one amount for each, and perhaps their segments.</summary>
internal static class PremiumTable
{
    private const int SearchRows = 50;
    private const int MostColumns = 50;

    /// <summary>Null unless the field, the file's name, the sheet's or a heading says that it is premium.</summary>
    public static SheetTable? Find(List<Grid> grids, string fileName, ImportOptions options)
    {
        var isNamed = options.Field == Cumulation.PremiumField || NamesPremium(Path.GetFileName(fileName));
        return grids
            .Where(grid => !grid.IsHidden)
            .SelectMany(grid => new[] { grid, grid.Transposed() })
            .Where(grid => grid.Columns <= MostColumns)
            .SelectMany(
                grid => Enumerable.Range(0, Math.Min(grid.Rows, SearchRows)),
                (grid, row) => StartingAt(grid, row, options, isNamed || NamesPremium(grid.Sheet ?? ""))
            )
            .FirstOrDefault(table => table is not null);
    }

    private static bool NamesPremium(string text) => Measures.IsPremium(Vocabulary.Words(text));

    private static SheetTable? StartingAt(Grid grid, int first, ImportOptions options, bool isNamed)
    {
        var columns = grid.Filled(first)
            .Union(grid.Filled(first - 1))
            .Order()
            .Select(index => new Column(index, grid.Text(first - 1, index), Role.Ignore))
            .ToList();

        // Numbers or dates above it mean that the list began earlier, with a row that would be lost.
        if (columns.Exists(column => Amount.IsNumber(column.Header) || TimeLabel.Parse(column.Header) is not null))
        {
            return null;
        }

        var origin = Candidates(Role.Origin, column => IsOrigin(column, false) || IsOrigin(column, true))
            .OrderByDescending(column => Vocabulary.Origin().IsMatch(column.Words))
            .FirstOrDefault();
        var numbers = Candidates(Role.Amount, column => column != origin && (IsAmount(column) || IsHeaded(column)));
        numbers.RemoveAll(IsPlan);
        var headed = numbers.FindAll(column => IsHeaded(column) || Chosen(column) is not null);
        var amounts = headed.Count > 0 || !isNamed ? headed : numbers;
        if (amounts.Count > 1)
        {
            amounts = amounts.FindAll(column => column.Words.Split(' ').Contains("earned"));
        }

        if (origin is null || amounts is not [var amount])
        {
            return null;
        }

        return new SheetTable(grid, Layout.LongTable, first - 1, grid.Rows, columns.ConvertAll(Assigned))
        {
            OriginsNumbered = !IsOrigin(origin, false),
        };

        static bool IsHeaded(Column column) => NamesPremium(column.Header);
        Role? Chosen(Column column) => ColumnChoices.Role(options, column);
        bool IsPlan(Column column) => column.Meaning == FieldMeaning.ExpectedLossRatio && Chosen(column) is null;

        bool IsOrigin(Column column, bool numbered) => OriginLabel.Is(grid[first, column.Index], numbered);
        bool IsAmount(Column column) => Amount.IsNumber(grid[first, column.Index]);
        List<Column> Candidates(Role role, Predicate<Column> test) =>
            columns.FindAll(column => Chosen(column) == role) is { Count: > 0 } chosen
                ? chosen
                : columns.FindAll(column => Chosen(column) is null && test(column));

        Column Assigned(Column column)
        {
            if (column == origin)
            {
                return column with { Role = Role.Origin };
            }

            if (column == amount)
            {
                return column with { Role = Role.Amount, Field = Cumulation.PremiumField };
            }

            if (IsPlan(column))
            {
                return column with { Role = Role.Amount, Field = FieldMeanings.ExpectedLossRatio };
            }

            var isText = !grid[first, column.Index].IsEmpty && !IsAmount(column);
            var isKey = Chosen(column) is { } role
                ? role == Role.Key
                : isText && !Vocabulary.Note().IsMatch(column.Words);
            return isKey ? column with { Role = Role.Key, Field = column.Name } : column;
        }
    }
}
