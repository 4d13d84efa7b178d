namespace Bondy.Spreadsheets;

/// <summary>Reads a table's amounts with one decimal mark, chosen from all of them.</summary>
internal sealed class AmountReader
{
    private readonly Grid _grid;

    public AmountReader(
        Grid grid,
        IEnumerable<GridPlace> cells,
        DecimalMark? stated,
        string? separator,
        List<Notice> notices
    )
    {
        _grid = grid;
        Mark = stated ?? Infer(cells, separator, notices);
    }

    public DecimalMark Mark { get; }

    /// <summary>Never <see cref="AmountKind.Text"/>, which is refused.</summary>
    public AmountKind Read(int row, int column, out Value value)
    {
        var kind = Amount.Parse(_grid[row, column], _grid.IsNumber(row, column) ? DecimalMark.Point : Mark, out value);
        if (kind != AmountKind.Text)
        {
            return kind;
        }

        if (Amount.IsNumber(_grid[row, column]))
        {
            throw new InputException(
                "not_a_number",
                $"{_grid.Cite(row, column)} is not a number with a decimal "
                    + $"{Mark.ToString().ToLowerInvariant()}, as the others are. Write them all one way, "
                    + "or set decimal_mark.",
                "decimal_mark"
            );
        }

        throw new InputException(
            "not_a_number",
            $"{_grid.Cite(row, column)} is not a number. Correct it, or leave it blank if it is unknown."
        );
    }

    /// <summary>Like <see cref="Read"/>, but 65% is 0.65.</summary>
    public AmountKind ReadRatio(int row, int column, out Value value)
    {
        if (_grid[row, column] is [.. var figures, '%'])
        {
            var mark = figures.Contains(',') ? DecimalMark.Comma : DecimalMark.Point;
            if (Amount.Parse(figures.Trim(), mark, out var percent) == AmountKind.Number)
            {
                value = Value.Of((percent.Mean ?? 0) / 100);
                return AmountKind.Number;
            }
        }

        return Read(row, column, out value);
    }

    private DecimalMark Infer(IEnumerable<GridPlace> cells, string? separator, List<Notice> notices)
    {
        GridPlace? doubtful = null;
        var hasSmall = false;
        var hasLarge = false;
        foreach (var (row, column) in cells)
        {
            var text = _grid[row, column];
            if (text.IsEmpty || _grid.IsNumber(row, column))
            {
                continue;
            }

            if (!text.ContainsAny('.', ','))
            {
                var digits = text.Trim("-()");
                hasSmall = hasSmall || digits is [>= '1' and <= '9', ..] and { Length: 2 or 3 };
                hasLarge = hasLarge || (digits.Length > 3 && !digits.ContainsAnyExceptInRange('0', '9'));
                continue;
            }

            var point = Amount.Parse(text, DecimalMark.Point, out var byPoint) == AmountKind.Number;
            var comma = Amount.Parse(text, DecimalMark.Comma, out var byComma) == AmountKind.Number;
            if (point != comma)
            {
                return point ? DecimalMark.Point : DecimalMark.Comma;
            }

            doubtful ??= byPoint != byComma ? new GridPlace(row, column) : null;
        }

        if (doubtful is not var (atRow, atColumn))
        {
            return DecimalMark.Point;
        }

        // Every mark is followed by three digits: thousands, or three decimals.
        var example = _grid[atRow, atColumn];
        var isComma = example.Contains(',');
        var isThousands = (isComma, separator) switch
        {
            _ when Amount.HasCurrency(example) => true,
            (_, ",") => isComma,
            _ when hasSmall && !hasLarge => true,
            (true, not ";") or (false, ";") => true,
            _ => throw new InputException(
                "ambiguous_file",
                $"The mark in {_grid.Cite(atRow, atColumn)} could separate thousands or decimals. "
                    + "Set decimal_mark to point or comma.",
                "decimal_mark"
            ),
        };
        if (!isComma || separator == ";")
        {
            notices.Add(
                new Notice(
                    "decimal_mark_assumed",
                    $"The mark in numbers such as {Quote(example)} is taken to separate "
                        + $"{(isThousands ? "thousands" : "decimals")}. Set decimal_mark if that is wrong."
                )
            );
        }

        return isComma == isThousands ? DecimalMark.Point : DecimalMark.Comma;
    }
}
