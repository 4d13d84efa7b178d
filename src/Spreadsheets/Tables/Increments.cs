namespace Bondy.Spreadsheets;

/// <summary>Turns a table's increments into running totals, up to its last diagonal and no further.</summary>
internal sealed class Increments
{
    private readonly SheetTable _table;
    private readonly List<Notice> _notices;
    private readonly FieldsBuilder _builder = new();
    private readonly HashSet<string> _balances = [];
    private readonly DateOnly[] _dates;
    private readonly double _youngest;
    private readonly double _oldest;
    private bool _filledQuiet;
    private Cell? _afterGap;

    /// <param name="origins">The cells of each origin of each slice, in order of date.</param>
    public Increments(SheetTable table, List<List<Cell>> origins, ImportOptions options, List<Notice> notices)
    {
        _table = table;
        _notices = notices;
        var all = origins.SelectMany(cells => cells).Where(HasLoss).ToList();
        _dates = [.. all.Select(cell => cell.EvaluationDate).Distinct().Order()];
        if (all.Count == 0)
        {
            return;
        }

        var last = LastDiagonal(origins, all, options);
        _dates = Array.FindAll(_dates, date => date <= last);
        _youngest = all.Min(cell => cell.Lag);

        // Several origins that stop at one age were cut there, and were not quiet.
        var oldest = all.Max(cell => cell.Lag);
        var cut = origins.Where(cells => cells[^1].Lag == oldest && cells[^1].EvaluationDate < last);
        _oldest = cut.DistinctBy(cells => cells[0].Period).Skip(1).Any() ? oldest : double.PositiveInfinity;

        var fields = FieldMeanings.NamesIn(all);
        _balances.UnionWith(fields.Where(field => FieldMeanings.IsOpenBalance(field, all)));
        foreach (var field in fields.Where(Measures.IsOutstanding))
        {
            if (CaseReserves.AreBalances(field, all.Exists(cell => cell.Values[field].Mean < 0), notices))
            {
                _balances.Add(field);
            }
        }
    }

    public IEnumerable<Cell> Totals(List<Cell> origin)
    {
        var period = origin[0].Period;
        var given = origin
            .Where(cell => !HasLoss(cell) || cell.EvaluationDate <= _dates[^1])
            .ToDictionary(cell => cell.EvaluationDate);
        var omitsRows = !_table.IsMatrix && origin.Exists(HasLoss);
        var quiet = _dates.Where(date =>
            omitsRows && period.Lag(date) >= _youngest && period.Lag(date) <= _oldest && date >= period.Start
        );
        var total = Opening(origin);
        foreach (var date in given.Keys.Union(quiet).Order())
        {
            if (given.TryGetValue(date, out var cell))
            {
                total = Add(total, cell);
            }
            else
            {
                _filledQuiet = true;
            }

            var isKnown = cell is null || HasLoss(cell);
            yield return new Cell(period, date, isKnown ? Known(total) : cell?.Values ?? default);
        }
    }

    public void Note()
    {
        if (_filledQuiet)
        {
            _notices.Add(
                new Notice(
                    "quiet_periods",
                    $"Where an origin has no row for a period up to {_dates[^1].Iso()}, nothing is taken to have changed."
                )
            );
        }

        if (_afterGap is not null)
        {
            _notices.Add(
                new Notice(
                    "increments_missing",
                    $"An increment of the cell {_afterGap} is blank, so that field's later totals are unknown and left "
                        + "out. Enter 0 if nothing changed."
                )
            );
        }
    }

    private static bool HasLoss(Cell cell) => !Array.TrueForAll(cell.Values.SharedNames, FieldMeanings.IsOfOrigin);

    private static bool Moves(Cell cell) =>
        cell.Values.Any(field =>
            !FieldMeanings.IsOfOrigin(field.Name) && (field.Value.HasDraws || field.Value.Mean != 0)
        );

    /// <summary>Zeros that run on to one age for every origin, past the last change, only fill out the square.</summary>
    private DateOnly LastDiagonal(List<List<Cell>> origins, List<Cell> all, ImportOptions options)
    {
        var newest = all.Max(cell => cell.Period.Start);
        var moved = all.Where(Moves).Select(cell => cell.EvaluationDate).DefaultIfEmpty().Max();
        var atLeast = ((DateOnly[])[moved, newest, options.LastDiagonal ?? default]).Max();
        var last = _dates.FirstOrDefault(date => date >= atLeast, _dates[^1]);
        if (last == _dates[^1])
        {
            return last;
        }

        var ends = origins.Select(cells => cells[^1].EvaluationDate).Where(date => date > last).Distinct();
        var isFiller =
            options.LastDiagonal is not null
            || ends.Skip(1).Any()
            || origins.Exists(cells => cells[^1].EvaluationDate == last && cells[0].Period.Start < newest);
        _notices.Add(
            isFiller
                ? new Notice(
                    "future_zeros_ignored",
                    $"Every increment after {last.Iso()} is zero, so that is taken as the last diagonal. "
                        + "Set last_diagonal if it is later."
                )
                : new Notice(
                    "zeros_after_last_diagonal",
                    $"Every increment after {last.Iso()} is zero, and zero is read as a value. "
                        + $"If they only fill the future, set last_diagonal to {last.Iso()}."
                )
        );
        return isFiller ? last : _dates[^1];
    }

    /// <summary>Nothing yet of each loss, and the first premium and plan that the origin states.</summary>
    private Fields Opening(List<Cell> origin)
    {
        foreach (var (name, value) in origin.SelectMany(cell => cell.Values).DistinctBy(field => field.Name))
        {
            _builder.Add(name, FieldMeanings.IsOfOrigin(name) ? value : Value.Of(0L));
        }

        return _builder.Build();
    }

    private Fields Add(Fields total, Cell cell)
    {
        // With a row for each measure, one that is absent did not change. A blank in a row is unknown.
        var absentIsZero = (_table[Role.FieldName] is not null && !_table.IsMatrix) || !HasLoss(cell);
        for (var i = 0; i < total.Count; i++)
        {
            var (name, before) = total[i];
            var change = cell.Values[name];
            var isOfOrigin = FieldMeanings.IsOfOrigin(name);
            if (change.Kind == ValueKind.None && (absentIsZero || isOfOrigin))
            {
                _builder.Add(name, before);
                continue;
            }

            var isBalance = isOfOrigin || _balances.Contains(name);
            _afterGap ??= change.Kind == ValueKind.None && !isBalance ? cell : null;
            _builder.Add(name, isBalance ? change : Cumulation.Add(before, change));
        }

        return _builder.Build();
    }

    private static Fields Known(Fields total) =>
        total.Any(field => field.Value.Kind == ValueKind.None)
            ? Fields.Of(total.Where(field => field.Value.Kind != ValueKind.None))
            : total;
}
