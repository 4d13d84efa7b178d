using System.Runtime.InteropServices;

namespace Bondy.Spreadsheets;

/// <summary>Builds cells from a table's entries, in order of slice, origin and date.</summary>
internal sealed class CellBuilder(
    SheetTable table,
    TableEntries entries,
    Timeline timeline,
    AmountReader amounts,
    string field,
    ImportOptions options,
    List<Notice> notices
)
{
    private const int DateBits = 22;
    private const int OriginBits = 18;

    private readonly Column[] _columns = table.All(Role.Amount);
    private readonly MeasureNames? _measures = table[Role.FieldName] is { } names
        ? new(table, names, entries, field)
        : null;
    private readonly Column? _measured = table.Measured;
    private readonly Column? _draws = table[Role.Draw];
    private readonly Column? _previous = table[Role.PreviousValuation];
    private readonly CellAmounts _values = new(table.Grid, options.Duplicates == DuplicateRule.Sum);
    private readonly Labels _previousDates = new();
    private readonly List<DateOnly> _dates = [];
    private readonly List<int> _ofOrigin = [];
    private DateOnly _lastNumber;
    private bool _dashesAreMissing;
    private bool _sawDash;
    private string? _failedLookup;

    public List<Cell>[] Build(ImportLimits limits, CancellationToken cancellation)
    {
        var all = CollectionsMarshal.AsSpan(entries.All);
        var keys = Sort(all);
        var slices = entries.Slices.All.ConvertAll(_ => new List<Cell>()).ToArray();
        var count = 0;
        var origin = new List<Cell>();
        var keepsCells =
            (table.Layout == Layout.Bermuda && options.Basis != Basis.Incremental) || _previous is not null;
        Entry? blank = null;
        for (int first = 0, end = 1; first < all.Length; first = end++)
        {
            cancellation.ThrowIfCancellationRequested();
            while (end < all.Length && keys[end] == keys[first])
            {
                end++;
            }

            var entry = all[first];
            var date = DateOnly.FromDayNumber((int)(keys[first] & ((1 << DateBits) - 1)));
            var place = new CellDates(timeline.Periods[entry.Origin], date);
            if (CellOf(all[first..end], place, ref blank) is { } cell)
            {
                if (++count > limits.Cells)
                {
                    throw ImportLimits.Exceeded("cells", limits.Cells);
                }

                origin.Add(cell);
            }

            if (end == all.Length || keys[end] >> DateBits != keys[first] >> DateBits)
            {
                slices[entry.Slice].AddRange(keepsCells ? origin : WithoutRepeats(origin));
                origin.Clear();
                blank = null;
            }
        }

        NoteAssumptions();
        return options.Basis == Basis.Incremental && !keepsCells ? Cumulated(slices) : slices;
    }

    private void NoteAssumptions()
    {
        if (_values.Summed)
        {
            notices.Add(
                new Notice(
                    "duplicates_summed",
                    "Rows for the same cell were added up. A premium that they repeat is counted once."
                )
            );
        }

        if (_failedLookup is not null)
        {
            notices.Add(new Notice("error_cells", $"{_failedLookup} is read as missing, as are any others like it."));
        }

        if (_sawDash && options.Dash is null)
        {
            notices.Add(
                new Notice(
                    "dash_assumed",
                    "A dash among the amounts is read as "
                        + $"{(_dashesAreMissing ? "missing, since dashes also fill the future" : "zero")}. "
                        + "Set dash if that is wrong."
                )
            );
        }
    }

    /// <summary>Sorts the entries, and returns each one's slice, origin and date packed into a number.</summary>
    private long[] Sort(Span<Entry> all)
    {
        var ranks = timeline
            .Periods.Distinct()
            .Order()
            .Index()
            .ToDictionary(period => period.Item, period => (long)period.Index);
        var rankOf = Array.ConvertAll(timeline.Periods, period => ranks[period]);
        var keys = new long[all.Length];
        var lastDash = DateOnly.MinValue;
        var loss = Array.Find(_columns, column => !IsOfOrigin(column))?.Index ?? -1;
        for (var i = 0; i < all.Length; i++)
        {
            var date = timeline.DateOf(all[i]);
            keys[i] = ((((long)all[i].Slice << OriginBits) | rankOf[all[i].Origin]) << DateBits) | (uint)date.DayNumber;
            var kind =
                date > _lastNumber
                    ? Amount.Parse(table.Grid[all[i].Row, all[i].ColumnOr(loss)], amounts.Mark, out _)
                    : AmountKind.Blank;
            _lastNumber = kind is AmountKind.Number or AmountKind.Text ? date : _lastNumber;
            lastDash = kind == AmountKind.Dash && date > lastDash ? date : lastDash;
        }

        _dashesAreMissing = options.Dash is { } stated ? stated == DashMeaning.Missing : lastDash > _lastNumber;
        if (!keys.Zip(keys.Skip(1)).All(pair => pair.First <= pair.Second))
        {
            keys.AsSpan().Sort(all);
        }

        return keys;
    }

    private Cell? CellOf(Span<Entry> same, CellDates place, ref Entry? blank)
    {
        if (same.Length > 1)
        {
            same.Sort(static (left, right) => (left.Row, left.Column).CompareTo((right.Row, right.Column)));
        }

        _ofOrigin.Clear();
        foreach (var entry in same)
        {
            var hasLoss = entry.Column >= 0 && Add(_measures?.Of(entry.Row) ?? field, entry, entry.Column, place);
            foreach (var column in hasLoss || entry.Column < 0 || same.Length == 1 ? _columns : [])
            {
                // A column of premiums or of the plan repeats for each measure.
                var repeats = _measures is not null && IsOfOrigin(column);
                if (repeats && _ofOrigin.Contains(column.Index))
                {
                    continue;
                }

                if (Add(NameOf(entry, column), entry, column.Index, place) && repeats)
                {
                    _ofOrigin.Add(column.Index);
                }
            }
        }

        var first = same[0];
        var hadLoss = _values.HasLoss;
        var fields = _values.IsEmpty ? default : _values.Build(place);
        if (place.Date < place.Period.Start)
        {
            // Matrices by valuation are often padded with zeros before each origin begins.
            var label = entries.Developments.All[first.Development];
            if (!fields.All(value => FieldMeanings.IsOfOrigin(value.Name) || (table.IsMatrix && value.Value.Mean == 0)))
            {
                throw new InputException(
                    "invalid_date",
                    $"The amount in row {first.Row + 1} is valued at {place.Date.Iso()} ({Quote(label.Text)}), "
                        + $"before its origin {place.Period} starts. Correct it, or check date_order, "
                        + "ages_from and columns."
                );
            }

            return null;
        }

        if (options.Basis == Basis.Incremental && hadLoss && blank is { } gap)
        {
            throw new InputException(
                "ambiguous_file",
                $"The increment {table.Grid.Cite(gap.Row, gap.Column >= 0 ? gap.Column : _columns[0].Index)} is "
                    + $"missing, so the later totals of origin {place.Period} are unknown. Enter 0 if nothing changed."
            );
        }

        blank ??= hadLoss ? null : first;
        return fields.Count == 0 && table.Layout != Layout.Bermuda
            ? null
            : new Cell(place.Period, place.Date, fields, PreviousOf(first));
    }

    private bool Add(string name, Entry entry, int column, CellDates place)
    {
        var isPlan = FieldMeanings.IsPlan(name);
        var kind = isPlan
            ? amounts.ReadRatio(entry.Row, column, out var value)
            : amounts.Read(entry.Row, column, out value);
        if (
            kind == AmountKind.Dash
            && !isPlan
            && place.Date >= place.Period.Start
            && (place.Date <= _lastNumber || options.Dash == DashMeaning.Zero)
        )
        {
            _sawDash = true;
            value = _dashesAreMissing ? Value.None : Value.Of(0L);
        }

        if (kind == AmountKind.Blank && table.Grid[entry.Row, column] is ['#', ..])
        {
            CheckFailedLookup(entry, column, place);
        }

        if (value.IsNumber)
        {
            _values.Add(name, value, DrawOf(entry), entry.Row, column, place);
        }

        return value.IsNumber;
    }

    private static bool IsOfOrigin(Column column) => FieldMeanings.IsOfOrigin(column.Field ?? "");

    private long? DrawOf(Entry entry) =>
        _draws is not null && amounts.Read(entry.Row, _draws.Index, out var draw) == AmountKind.Number
            ? (long?)draw.Mean
            : null;

    private string NameOf(Entry entry, Column column) =>
        column == _measured ? _measures?.Of(entry.Row) ?? field : column.Field ?? field;

    /// <summary>#N/A often fills the future. Before that it is a lookup that failed.</summary>
    private void CheckFailedLookup(Entry entry, int column, CellDates place)
    {
        if (place.Date < place.Period.Start || place.Date > _lastNumber)
        {
            return;
        }

        var cited = table.Grid.Cite(entry.Row, column);
        if (place.Date == _lastNumber)
        {
            throw new InputException(
                "not_a_number",
                $"{cited} is on the last diagonal, from which the reserve of origin {place.Period} starts. "
                    + "Correct it, or leave it blank if it is unknown."
            );
        }

        _failedLookup ??= cited;
    }

    private DateOnly? PreviousOf(Entry entry)
    {
        if (_previous is null || table.Grid[entry.Row, _previous.Index].IsEmpty)
        {
            return null;
        }

        var index = _previousDates.Find(table.Grid[entry.Row, _previous.Index], entry.Row, _previous.Index);
        if (index == _dates.Count)
        {
            _dates.Add(timeline.DateOf(_previousDates.All[index]));
        }
        return _dates[index];
    }

    /// <summary>Drops the cells that only repeat the origin's premium or plan.</summary>
    private static List<Cell> WithoutRepeats(List<Cell> origin)
    {
        static bool LacksLoss(Cell cell) =>
            Array.TrueForAll(cell.Values.SharedNames, FieldMeanings.IsOfOrigin) && cell.Values.Count > 0;
        if (!origin.Exists(LacksLoss))
        {
            return origin;
        }

        var stated = origin.Where(cell => !LacksLoss(cell)).SelectMany(cell => cell.Values).ToHashSet();
        return origin.FindAll(cell => !LacksLoss(cell) || StatesMore(cell));

        bool StatesMore(Cell cell)
        {
            var before = stated.Count;
            stated.UnionWith(cell.Values);
            return stated.Count > before;
        }
    }

    private List<Cell>[] Cumulated(List<Cell>[] slices)
    {
        var origins = Array.ConvertAll(slices, cells =>
            cells.GroupBy(cell => cell.Period).Select(origin => origin.ToList()).ToList()
        );
        var increments = new Increments(table, [.. origins.SelectMany(slice => slice)], options, notices);
        var totals = Array.ConvertAll(origins, slice => slice.SelectMany(increments.Totals).ToList());
        increments.Note();
        return totals;
    }
}
