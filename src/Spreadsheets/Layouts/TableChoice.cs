namespace Bondy.Spreadsheets;

/// <summary>A table to read, and the name for its amounts.</summary>
internal sealed record TableChoice(SheetTable Table, string Field)
{
    private const int TablesListed = 10;
    private const int NearTitles = 3;
    private const int Sample = 12;

    // Most link ratios lie in this range.
    private const double LowRatio = 0.8;
    private const double HighRatio = 3;

    /// <summary>Workings give way to data. Several tables are read together if their titles name different fields.</summary>
    public static List<TableChoice> Among(List<SheetTable> tables, ImportOptions options)
    {
        var others = tables.FindAll(table => CountNamed(table) is null);
        var counts = CountsAmong(tables, options);
        if (others.Count == 0)
        {
            var areCounts = options.Counts == true && counts.Count > 0 && (options.Field is null || counts.Count > 1);
            return areCounts ? counts : LossesAmong(tables, options);
        }

        var losses = LossesAmong(others, options);
        if (counts.Count > 0 && options.Field is null && losses is [var only] && Named(only.Table) is { } field)
        {
            losses = [only with { Field = field }];
        }

        return [.. losses, .. counts.ExceptBy(losses.Select(choice => choice.Field), choice => choice.Field)];
    }

    /// <summary>A count that two tables could give is left unread.</summary>
    private static List<TableChoice> CountsAmong(List<SheetTable> tables, ImportOptions options)
    {
        var wantsChanges = options.Basis == Basis.Incremental;
        return
        [
            .. tables
                .Where(table => !table.Grid.IsHidden && !IsTitled(table, Vocabulary.Workings().IsMatch))
                .Select(table => new TableChoice(table, CountNamed(table) ?? ""))
                .Where(choice => choice.Field.Length > 0 && HasBasis(choice))
                .GroupBy(choice => choice.Field)
                .Where(rivals => rivals.Count() == 1)
                .Select(rivals => rivals.Single()),
        ];

        bool HasBasis(TableChoice choice) =>
            IsTitled(choice.Table, Vocabulary.Change().IsMatch)
                ? wantsChanges
                : !wantsChanges || !IsTitled(choice.Table, words => words.Contains("cumul", StringComparison.Ordinal));
    }

    /// <summary>The count that a matrix's corner or nearest telling title names.</summary>
    private static string? CountNamed(SheetTable table)
    {
        if (!table.IsMatrix || table[Role.FieldName] is not null || Named(table) is not null)
        {
            return null;
        }

        var titles = table.Titles.Skip(1).Prepend(table[Role.Origin]?.Header ?? "");
        return CountLabels.FieldOf(titles.FirstOrDefault(Measures.IsOther) ?? "");
    }

    private static List<TableChoice> LossesAmong(List<SheetTable> tables, ImportOptions options)
    {
        tables = Prefer(tables, table => !table.Grid.IsHidden);
        tables = Prefer(tables, table => !IsTitled(table, IsOther) || Named(table) is not null);
        tables = Prefer(tables, table => !HoldsRatios(table));
        tables = Prefer(tables, table => !IsTitled(table, Vocabulary.Workings().IsMatch));
        var wantsChanges = options.Basis == Basis.Incremental;
        tables = Prefer(tables, table =>
            IsTitled(table, Vocabulary.Change().IsMatch) == wantsChanges || IsLevel(table)
        );
        if (tables is [var only])
        {
            return [new TableChoice(only, options.Field ?? Stated(only) ?? Measures.PaidField)];
        }

        var named = tables.ConvertAll(table => new TableChoice(table, Named(table) ?? ""));
        var fields = named.ConvertAll(choice => choice.Field);
        if (fields.Contains("") || fields.Distinct().Count() != fields.Count)
        {
            var advice = tables.Exists(table => table.Grid.IsPanel)
                ? "Title each with its loss, such as Paid or Reported, or keep only one."
                : "Set sheet or header_row to choose one.";
            throw new InputException(
                "ambiguous_file",
                $"The file has {tables.Count} triangles, at {string.Join("; ", tables.Take(TablesListed))}. {advice}",
                tables[0].Grid.Sheet is null ? "header_row" : "sheet"
            );
        }

        return named;
    }

    /// <summary>Fractions near 1 that fall along each row, as link ratios do and losses do not.</summary>
    public static bool HoldsRatios(SheetTable table)
    {
        var columns = table.IsMatrix ? table.All(Role.Age, Role.Valuation) : [];
        var rows = Enumerable
            .Range(table.HeaderRow + 1, Math.Clamp(table.EndRow - table.HeaderRow - 1, 0, Sample))
            .Select(row => columns.Select(column => Number(table.Grid[row, column.Index])).OfType<double>().ToList())
            .ToList();
        var all = rows.SelectMany(row => row).ToList();
        var longer = rows.FindAll(row => row.Count > 1);
        return 2 * all.Count(ratio => ratio is > LowRatio and < HighRatio) > all.Count
            && !all.TrueForAll(double.IsInteger)
            && 2 * longer.Count(row => row[^1] < row[0]) > longer.Count;
    }

    private static double? Number(ReadOnlySpan<char> text)
    {
        var mark = text.Contains(',') && !text.Contains('.') ? DecimalMark.Comma : DecimalMark.Point;
        return Amount.Parse(text, mark, out var value) == AmountKind.Number ? value.Mean : null;
    }

    private static List<SheetTable> Prefer(List<SheetTable> tables, Predicate<SheetTable> wanted)
    {
        // Premiums and reserves alone are no triangle of losses.
        var kept = tables.FindAll(wanted);
        return kept.TrueForAll(IsLevel) ? tables : kept;
    }

    private static bool IsLevel(SheetTable table) =>
        Named(table) is Cumulation.PremiumField or Measures.OutstandingField;

    private static bool IsOther(string words) => Measures.IsOther(words) || Vocabulary.Factors().IsMatch(words);

    private static bool IsTitled(SheetTable table, Func<string, bool> test) =>
        table.Titles.Take(NearTitles).Append(table.Grid.Sheet ?? "").Select(Vocabulary.Words).Any(test);

    /// <summary>A loss field's exact name, in the corner's brackets or as the sheet's name, as downloads give it.</summary>
    private static string? Stated(SheetTable table)
    {
        var corner = table[Role.Origin]?.Header ?? "";
        string?[] names = [.. corner.Split('(', ')').Skip(1), table.Grid.Sheet];
        return table.IsMatrix ? Array.Find(names, Measures.IsLoss) : null;
    }

    private static string? Named(SheetTable table)
    {
        foreach (var (index, title) in table.IsMatrix ? table.Titles.Index() : [])
        {
            // The first is the row of headings, where a column of premiums or reserves names only itself.
            var field = index == 0 ? Measures.LossField(title) : Measures.FieldOf(title);
            var words = Vocabulary.Words(title);
            if (Vocabulary.Factors().IsMatch(words) || (field is null && index > 0 && Measures.IsOther(title)))
            {
                return null;
            }

            if (field is not null)
            {
                return field;
            }
        }

        return null;
    }
}
