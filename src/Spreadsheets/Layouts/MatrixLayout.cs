using System.Globalization;

namespace Bondy.Spreadsheets;

/// <summary>Recognises origins down and ages or valuations across.</summary>
/// <param name="numbered">Look for origins 1, 2, 3, not for dates.</param>
internal sealed class MatrixLayout(Grid grid, ImportOptions options, bool numbered = false)
{
    // Rows of units, a second line of headings or a "Prior" row may come between the headings and the first origin.
    private const int Gap = 4;

    // How many rows and columns are looked at to judge a table.
    private const int Sample = 12;
    private const int MeasureSample = 400;

    public SheetTable? At(int row, int fewestAges)
    {
        var across = MatrixHeadings.Across(grid, row, options);
        if (across.Count < fewestAges || MatrixHeadings.IsSummary(grid, row, across[0].Index))
        {
            return null;
        }

        if (numbered && (across[0].Role != Role.Age || !Sequences.CountUp(across.ConvertAll(column => column.Header))))
        {
            return null;
        }

        // R leaves the corner out, which puts every heading one column early.
        if (
            across[0].Index == 0
            && grid.Width(row + 1) == grid.Width(row) + 1
            && HoldsOrigins(row + 1, 0)
            && AgeLabel.Parse(grid[row, 0]) is not null
        )
        {
            across = across.ConvertAll(column => column with { Index = column.Index + 1 });
            return Complete(row, row + 1, [new Column(0, "", Role.Origin)], across);
        }

        var taken = across.Select(column => column.Index).ToHashSet();
        for (var first = row + 1; first <= row + Gap; first++)
        {
            var sides = Enumerable
                .Range(0, Math.Max(grid.Width(row), grid.Width(first)))
                .Where(index => !taken.Contains(index))
                .Select(index => new Column(index, MatrixHeadings.Beside(grid, row, first, index), Role.Ignore))
                .ToList();
            var origin = sides
                .Where(column => IsOrigin(row, first, column))
                .OrderByDescending(column => Vocabulary.Origin().IsMatch(column.Words))
                .FirstOrDefault();
            if (origin is not null && OriginLabel.Is(grid[first, origin.Index], numbered))
            {
                sides[sides.IndexOf(origin)] = origin with { Role = Role.Origin };
                return HasValuationsDown(first, origin, across) ? null : Complete(row, first, sides, across);
            }

            if (
                MatrixHeadings.Across(grid, first, options).Count >= Math.Max(2, across.Count)
                && !MatrixHeadings.IsSummary(grid, first, across[0].Index)
                && !grid[first, Math.Max(0, across[0].Index - 1)].ContainsAnyInRange('0', '9')
            )
            {
                return null;
            }
        }

        return null;
    }

    /// <summary>Origins with rows that get shorter, and nothing above the amounts.</summary>
    public SheetTable? WithoutAges(int row)
    {
        var origin = grid.Filled(row).FirstOrDefault();
        var width = grid.Width(row);
        if (
            width < origin + 3
            || grid.Width(row + 1) != width - 1
            || grid.Width(row - 1) > origin + 1
            || !HoldsOrigins(row, origin)
            || !OriginLabel.Is(grid[row + 1, origin], numbered)
            || OriginLabel.Is(grid[row - 1, origin], numbered)
        )
        {
            return null;
        }

        var across = CountedAges(origin + 1, width - origin - 1);
        return Complete(row - 1, row, [new Column(origin, "", Role.Origin)], across) with { AgesAssumed = true };
    }

    public static List<Column> CountedAges(int first, int count) =>
        [
            .. Enumerable
                .Range(1, count)
                .Select(age => new Column(first + age - 1, age.ToString(CultureInfo.InvariantCulture), Role.Age)),
        ];

    private static bool IsKey(Column column, ReadOnlySpan<char> firstValue)
    {
        if (
            firstValue.IsEmpty
            || Vocabulary.Note().IsMatch(column.Words)
            || TimeLabel.Parse(firstValue) is { Kind: TimeKind.Date }
        )
        {
            return false;
        }

        var isText =
            Amount.Parse(firstValue, DecimalMark.Point, out _) == AmountKind.Text
            && !Amount.IsNumber(firstValue.TrimEnd('%'));
        return isText || Vocabulary.Key().IsMatch(column.Words);
    }

    private List<string> Below(int first, int column, int rows) =>
        [.. Enumerable.Range(first, rows).Select(row => grid.Text(row, column)).Where(text => text.Length > 0)];

    private bool HoldsOrigins(int first, int column)
    {
        if (!numbered)
        {
            var rows = Enumerable.Range(first, Sample).TakeWhile(row => grid.Filled(row).Any()).Count();
            return TimeLabel.Parse(grid[first, column]) is not null && Sequences.AreTimes(Below(first, column, rows));
        }

        return OriginLabel.Number(grid[first, column]) is { } number
            && OriginLabel.Number(grid[first + 1, column]) == number + 1;
    }

    private bool IsOrigin(int row, int first, Column column)
    {
        if (ColumnChoices.Role(options, column) is { } role)
        {
            return role == Role.Origin;
        }

        if (
            !OriginLabel.Is(grid[first, column.Index], numbered) || TimeLabel.Parse(grid[row, column.Index]) is not null
        )
        {
            return false;
        }

        if (Vocabulary.Origin().IsMatch(column.Words))
        {
            return true;
        }

        if (Measures.IsPremium(column.Words) || !HoldsOrigins(first, column.Index))
        {
            return false;
        }

        if (!Vocabulary.Key().IsMatch(column.Words) && !Measures.IsOther(column.Words))
        {
            return true;
        }

        // The heading suggests something else, so the column must come first and have no rival.
        bool NamesOrigin(int index) =>
            !grid[row, index].IsEmpty && Vocabulary.Origin().IsMatch(Vocabulary.Words(grid.Text(row, index)));
        return grid.Filled(first).First() == column.Index && !grid.Filled(first).Skip(1).Any(NamesOrigin);
    }

    /// <summary>With dates on both sides, the amounts lie where the valuation follows the origin.</summary>
    private bool HasValuationsDown(int first, Column origin, List<Column> across)
    {
        var balance = 0;
        foreach (var column in across.Where(column => column.Role == Role.Valuation).Take(Sample))
        {
            var heading = TimeLabel.Parse(column.Header);
            for (var row = first; row < first + Sample; row++)
            {
                var text = grid[row, column.Index];
                if (text.ContainsAnyInRange('1', '9') && TimeLabel.Parse(grid[row, origin.Index]) is { } side)
                {
                    balance += heading?.End < side.Start ? 1 : 0;
                    balance -= heading?.Start > side.End ? 1 : 0;
                }
            }
        }

        return balance > 0;
    }

    /// <summary>Amounts among the ages, under a heading that is blank, an error, or nearly an age.</summary>
    private bool IsSpoiltAge(int row, int first, Column column) =>
        Amount.IsNumber(grid[first, column.Index])
        && !Measures.IsOther(column.Words)
        && !Vocabulary.Summary().IsMatch(column.Words)
        && grid.Text(row, column.Index) is var own
        && (
            own.Any(char.IsDigit)
            || own is ['#', _, ..] or "inf"
            || Amount.Parse(own.Length > 0 ? own : column.Header, DecimalMark.Point, out _) != AmountKind.Text
        );

    private SheetTable Complete(int row, int first, List<Column> sides, List<Column> across)
    {
        var origin = sides.First(column => column.Role == Role.Origin);
        var columns = sides
            .Where(column => column == origin || column.Header.Length > 0 || !grid[first, column.Index].IsEmpty)
            .Select(column => column == origin ? column : ColumnChoices.Apply(options, column) ?? Classify(column));
        var all = ColumnChoices.Settle(grid, [.. columns.Concat(across).OrderBy(column => column.Index)], options);
        var layout = grid.IsTransposed ? Layout.TransposedMatrix : Layout.Matrix;
        var table = new SheetTable(grid, layout, row, grid.Rows, all) { OriginsNumbered = numbered };
        return table with { EndRow = MatrixEnd.Of(table, first) };

        Column Classify(Column column)
        {
            if (Measures.IsPremium(column.Words))
            {
                return column with { Role = Role.Amount, Field = Cumulation.PremiumField };
            }

            if (column.Meaning == FieldMeaning.ExpectedLossRatio)
            {
                return column with { Role = Role.Amount, Field = column.Name };
            }

            if (column.Index == origin.Index + 1 && PeriodPart.Is(column, [grid.Text(first, column.Index)]))
            {
                return column with { Role = Role.OriginPart };
            }

            var isAmongAges =
                column.Index > origin.Index && column.Index >= across[0].Index - 1 && column.Index < across[^1].Index;
            if (isAmongAges && IsSpoiltAge(row, first, column))
            {
                throw new InputException(
                    "unreadable_label",
                    $"The heading {grid.Cite(row, column.Index)} is not an age or a valuation date like "
                        + "those around it. Correct it, or ignore it with columns.",
                    "columns"
                );
            }

            if (column.Index > across[0].Index || !IsKey(column, grid[first, column.Index]))
            {
                return column;
            }

            if (MeasureColumn.Is(column, Below(first, column.Index, MeasureSample)))
            {
                return column with { Role = Role.FieldName };
            }

            return column with
            {
                Role = Role.Key,
                Field = column.Header.Length > 0 ? column.Name : "segment",
            };
        }
    }
}
