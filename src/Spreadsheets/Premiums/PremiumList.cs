namespace Bondy.Spreadsheets;

/// <summary>Premiums by origin, which take their dates from the losses that they are added to.</summary>
internal sealed class PremiumList
{
    private const int MostRows = 100_000;
    private const int Listed = 5;

    private readonly List<Row> _rows = [];
    private readonly ImportOptions _options;

    public PremiumList(SheetTable table, string? separator, ImportOptions options)
    {
        _options = options;
        var grid = table.Grid;
        var origin = table.All(Role.Origin)[0];
        var amount = table.All(Role.Amount).First(column => column.Field == Cumulation.PremiumField).Index;
        var plan = table.All(Role.Amount).FirstOrDefault(column => column.Index != amount)?.Index;
        var keys = table.All(Role.Key);
        var labels = Enumerable
            .Range(table.HeaderRow + 1, table.EndRow - table.HeaderRow - 1)
            .Where(row => !grid[row, amount].IsEmpty)
            .Select(row => new Label(grid.Text(row, origin.Index), row, origin.Index))
            .Take(MostRows + 1)
            .ToList();
        if (labels.Count > MostRows)
        {
            throw ImportLimits.Exceeded("premiums", MostRows);
        }

        var totals = labels.Where(label => Vocabulary.Summary().IsMatch(Vocabulary.Words(label.Text))).ToHashSet();
        if (labels.RemoveAll(totals.Contains) > 0)
        {
            var skipped = Some([.. totals.Select(label => Quote(label.Text))]);
            Notices.Add(new Notice("premium_rows_skipped", $"These are not origins, and are skipped: {skipped}."));
        }

        var places = labels.Select(label => new GridPlace(label.Row, amount));
        var reader = new AmountReader(grid, places, options.DecimalMark, separator, Notices);
        var times = table.OriginsNumbered
            ? null
            : new TimeLabels(grid, labels, options.DateOrder, Notices).Parse(labels, origin.Words);
        var width = table.Columns[^1].Index + 1;
        var seen = new Dictionary<(string Segment, TimeLabel?, int?), Label>();
        foreach (var (index, label) in labels.Index())
        {
            if (separator is "," or " " && Amount.IsNumber(grid[label.Row, width]))
            {
                throw new InputException(
                    "ambiguous_file",
                    $"{grid.Cite(label.Row, width)} has no heading. Put quotation marks around numbers that hold a "
                        + "separator."
                );
            }

            var number = times is null ? Numbered(grid, label) : (int?)null;
            var segment = Array.ConvertAll(keys, key => grid.Text(label.Row, key.Index));
            var cell = (string.Join('\n', segment).ToUpperInvariant(), times?[index], number);
            if (!seen.TryAdd(cell, label) && options.Duplicates != DuplicateRule.Sum)
            {
                throw new InputException(
                    "duplicate_cell",
                    $"One origin has two premiums: {grid.Cite(seen[cell].Row, amount)} and "
                        + $"{grid.Cite(label.Row, amount)}. Keep one, or add them up with duplicates=sum.",
                    "duplicates"
                );
            }

            if (reader.Read(label.Row, amount, out var value) == AmountKind.Number && value.Mean is { } premium)
            {
                var ratio =
                    plan is { } column && reader.ReadRatio(label.Row, column, out var stated) == AmountKind.Number
                        ? stated.Mean
                        : null;
                _rows.Add(new Row(label.Text, times?[index], number, segment, premium, ratio));
            }
        }
    }

    public List<Notice> Notices { get; } = [];

    public int Count => _rows.Count;

    /// <param name="name">The segment that it is for, if the book has several and the rows name none.</param>
    public Triangle AddTo(Triangle book, string name, List<Notice> notices)
    {
        var used = new HashSet<Row>(ReferenceEqualityComparer.Instance);
        var lacking = new SortedSet<Period>();
        var bySegment = _rows.ToLookup(row => row.Segment.FirstOrDefault(name), StringComparer.OrdinalIgnoreCase);
        var slices = book.Slices.Select(WithPremium).ToList();
        if (used.Count == 0)
        {
            throw new InputException(
                "premium_unmatched",
                book.Slices.Count > 1
                    ? "No premium matches an origin of a segment. Label the origins as the losses do, and give the "
                        + "segment in a column or in the file's name, as in auto-premium.csv."
                    : "No premium matches an origin of the losses. Label the origins as the losses do."
            );
        }

        if (_rows.FindAll(row => !used.Contains(row)) is { Count: > 0 } unused)
        {
            var labels = unused.Select(row => Quote(string.Join(' ', [.. row.Segment, row.Label])));
            Note("premium_unused", $"Premiums that match no origin of the losses are not used: {Some([.. labels])}.");
        }

        if (lacking.Count > 0)
        {
            Note("premium_lacking", $"It has no premium for {Some([.. lacking.Select(period => $"{period}")])}.");
        }

        return new Triangle([.. slices]);

        void Note(string code, string message)
        {
            if (!notices.Exists(notice => notice.Code == code))
            {
                notices.Add(new Notice(code, message));
            }
        }

        Slice WithPremium(Slice slice)
        {
            var keys = slice.Metadata.Keys().Select(key => $"{key.Value}").ToHashSet(StringComparer.OrdinalIgnoreCase);
            var rows =
                book.Slices.Count == 1 && bySegment.Count == 1
                    ? _rows
                    : [.. keys.SelectMany(key => bySegment[key]).Where(row => row.Segment.All(keys.Contains))];
            if (rows.Count == 0)
            {
                return slice;
            }

            var origins = slice.Cells.Select(cell => cell.Period).Distinct().Order().ToList();
            var premiums = new Dictionary<Period, double>();
            var planned = new Dictionary<Period, double?>();
            foreach (var row in rows)
            {
                if (OriginOf(row, origins) is not { } origin)
                {
                    continue;
                }

                planned[origin] = planned.GetValueOrDefault(origin, 0) + (row.Plan * row.Premium);
                if (!premiums.TryAdd(origin, row.Premium))
                {
                    premiums[origin] += row.Premium;
                    Note("premium_added_up", $"Premiums within one origin, such as {origin}, are added up.");
                }

                used.Add(row);
            }

            lacking.UnionWith(origins.Except(premiums.Keys));
            return slice with { Cells = [.. slice.Cells.Select(Priced)] };

            Cell Priced(Cell cell)
            {
                if (!premiums.TryGetValue(cell.Period, out var premium))
                {
                    return cell;
                }

                if (cell.Values[Cumulation.PremiumField].Mean is { } own && own != premium)
                {
                    Note("premium_replaced", $"It replaces other premiums, such as that of {cell.Period}.");
                }

                var values = cell.Values.With(Cumulation.PremiumField, Value.Of(premium));
                if (planned[cell.Period] / premium is { } ratio && double.IsFinite(ratio))
                {
                    values = values.With(FieldMeanings.ExpectedLossRatio, Value.Of(ratio));
                }

                return new Cell(cell.Period, cell.EvaluationDate, values, cell.PreviousEvaluationDate);
            }
        }
    }

    private static string Some(List<string> items) =>
        string.Join(", ", items.Take(Listed)) + (items.Count > Listed ? $" and {items.Count - Listed:N0} more" : "");

    private static int Numbered(Grid grid, Label label) =>
        OriginLabel.Number(label.Text)
        ?? throw new InputException(
            "unreadable_label",
            $"The origin {grid.Cite(label.Row, label.Column)} is not a number like the first. Correct it."
        );

    /// <summary>The origin that holds the row's period. Numbered rows count from the oldest.</summary>
    private Period? OriginOf(Row row, List<Period> origins)
    {
        if (row.Time is not { } time)
        {
            var index = row.Number - Math.Min(1, _rows[0].Number ?? 1) ?? -1;
            return index >= 0 && index < origins.Count ? origins[index] : null;
        }

        var shift = time.Kind is TimeKind.Calendar or TimeKind.Fiscal or TimeKind.SplitYear
            ? FiscalShift(row.Label, time, origins[0])
            : 0;
        var start = time.Start.AddMonths(shift);
        var end = shift == 0 ? time.End : time.End.AddMonths(shift).MonthEnd();
        var found = origins.FindIndex(origin => origin.Start <= start && end <= origin.End);
        return found < 0 ? null : origins[found];
    }

    /// <summary>A year is named after the calendar year in which it ends, as it is for losses.</summary>
    private int FiscalShift(string label, TimeLabel time, Period origin)
    {
        var areYears = Math.Round(origin.LengthInMonths) == 12 && time.Start.AddYears(1).AddDays(-1) == time.End;
        var month = _options.FiscalYearStart ?? (areYears ? origin.Start.Month : null);
        if (month is null && time.Kind != TimeKind.Calendar)
        {
            throw Option("fiscal_year_start", $"is needed to place the origin {Quote(label)}. Set it.");
        }

        return month is null or 1 ? 0 : month.Value - 13;
    }

    private sealed record Row(
        string Label,
        TimeLabel? Time,
        int? Number,
        string[] Segment,
        double Premium,
        double? Plan
    );
}
