namespace Bondy.Spreadsheets;

/// <summary>Builds cells from the transactions of claims, or from snapshots of their totals.</summary>
internal sealed class ListingBuilder
{
    // Sums of millions of these stay within a decimal.
    private const double LargestAmount = 1e20;

    private readonly SheetTable _table;
    private readonly TableEntries _entries;
    private readonly AmountReader _amounts;
    private readonly ImportOptions _options;
    private readonly List<Notice> _notices;
    private readonly Column[] _columns;
    private readonly Column? _measured;
    private readonly MeasureNames? _measures;
    private readonly List<string> _fields;
    private readonly bool[] _isBalance;
    private readonly Movements _movements;
    private int _missing;
    private GridPlace _firstMissing;

    /// <param name="field">The name for amounts that have none.</param>
    public ListingBuilder(
        SheetTable table,
        TableEntries entries,
        AmountReader amounts,
        string field,
        ImportOptions options,
        List<Notice> notices
    )
    {
        _table = table;
        _entries = entries;
        _amounts = amounts;
        _options = options;
        _notices = notices;
        _columns = table.All(Role.Amount);
        _measured = table.Measured;
        _measures = table[Role.FieldName] is { } names ? new MeasureNames(table, names, entries, field) : null;
        var measures = _measures is null ? [] : entries.All.Select(entry => _measures.Of(entry.Row));
        var own = _columns.Where(column => column != _measured).Select(column => column.Field ?? field);
        _fields =
        [
            .. own.Concat(measures)
                .Distinct()
                .Where(name => name != Cumulation.PremiumField)
                .Take(FieldsBuilder.MaxFields + 1),
        ];
        if (_fields.Count > FieldsBuilder.MaxFields)
        {
            throw ImportLimits.Exceeded("measures", FieldsBuilder.MaxFields, "Ignore their column with columns.");
        }

        if (_fields.Find(FieldMeanings.IsPlan) is { } plan)
        {
            throw Option(
                "columns",
                $"must leave out {Quote(plan)}, since the ratios of a listing's rows cannot be added up. "
                    + "Give the plan in the review's assumptions."
            );
        }

        _isBalance = [.. _fields.Select(IsBalance)];
        Tally = ClaimTally.For(table, _fields, options);
        _fields.AddRange(Tally?.Fields ?? []);
        Dates = new ListingDates(table, entries, options, notices);
        _movements = new Movements(Dates, _fields);
    }

    public ListingDates Dates { get; }

    public ClaimTally? Tally { get; }

    private bool AreSnapshots => _options.Basis == Basis.Cumulative;

    public static void RequireOptions(SheetTable table, ImportOptions options, TableEntries entries)
    {
        var hasDays = TimeLabel.Parse(entries.Origins.All[0].Text) is { Kind: TimeKind.Date };
        if (options.Basis is null || (options.OriginMonths is null && hasDays))
        {
            throw new InputException(
                "claim_listing",
                $"The table at {table} is a listing of claims, not a triangle. {Listings.Advice}",
                options.Basis is null ? "basis" : "origin_months"
            );
        }
    }

    public List<Cell>[] Build(ImportLimits limits, CancellationToken cancellation)
    {
        var later = _entries.All.RemoveAll(entry => Dates.Dates[entry.Development] > Dates.Cut);
        if (later > 0)
        {
            _notices.Add(
                new Notice(
                    "cut_at_as_of",
                    $"{later:N0} rows dated after {Dates.Cut.Iso()} are left out, as as_of asks."
                )
            );
        }

        AddUp(cancellation);
        if (Tally is not null)
        {
            _notices.Add(Tally.Notice);
        }

        NoteMissing();
        NoteOriginsWithoutClaims();
        if (_movements.PremiumsDiffer)
        {
            _notices.Add(
                new Notice(
                    "premium_unused",
                    "The premiums differ among the claims of an origin, so they are not the origin's and are not read. "
                        + "Set premium to one amount for each origin."
                )
            );
        }

        return _movements.Cells(_entries.Slices.All.Count, limits, cancellation);
    }

    private void AddUp(CancellationToken cancellation)
    {
        var all = _entries.All;
        var hasBalances = _isBalance.Contains(true);
        var histories =
            hasBalances || Tally is not null
                ? new ClaimHistories(_table.Grid, _table[Role.Claim], all, Dates.Dates, canMove: hasBalances)
                : null;
        var starts = new Dictionary<int, DateOnly>();
        var balances = new decimal[_fields.Count];
        var totals = new decimal[_fields.Count];
        var isStated = new bool[_fields.Count];
        var endedEarly = false;
        for (var i = 0; i < all.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var entry = all[i];
            var origin = Dates.OriginNumbers[entry.Origin];
            var step = Dates.StepNumbers[entry.Development];
            CheckOrder(entry, origin, starts);
            var changes = _movements.At(entry.Slice, origin, step);
            if (histories?.Continues(i) != true)
            {
                endedEarly |= i > 0 && AreSnapshots && Dates.StepNumbers[all[i - 1].Development] < Dates.LastStep;
                Array.Clear(balances);
                Array.Clear(totals);
            }
            else if (Dates.OriginNumbers[all[i - 1].Origin] is var former && former != origin)
            {
                Transfer(balances, _movements.At(entry.Slice, former, step), changes);
            }

            if (histories?.IsSameDate(i) != true)
            {
                Array.Clear(isStated);
            }

            foreach (var column in _columns)
            {
                Add(entry, column, changes, balances, totals, isStated);
            }

            Tally?.Count(entry.Row, isLastRow: histories?.Continues(i + 1) != true, totals, balances, changes);
        }

        if (endedEarly || (AreSnapshots && all.Count > 0 && Dates.StepNumbers[all[^1].Development] < Dates.LastStep))
        {
            _notices.Add(
                new Notice(
                    "claims_carried_forward",
                    "Claims that are missing from a later snapshot keep their last amounts, reserves included."
                )
            );
        }
    }

    /// <summary>A listing cannot tell a book in run-off from one whose newest claims have yet to come in.</summary>
    private void NoteOriginsWithoutClaims()
    {
        if (_entries.All.Count == 0)
        {
            return;
        }

        var newest = Dates.Origins.Period(_entries.All.Max(entry => Dates.OriginNumbers[entry.Origin]));
        if (newest.End < Dates.Valuation)
        {
            _notices.Add(
                new Notice(
                    "no_recent_claims",
                    $"No claim has a loss after {newest.End.Iso()}, so there is no later origin to reserve. If the "
                        + "book was still on risk, add a row with a loss date in the newest period and an amount of 0."
                )
            );
        }
    }

    private void NoteMissing()
    {
        if (_missing > 0)
        {
            _notices.Add(
                new Notice(
                    "amounts_missing",
                    $"Unknown amounts change no total. The listing has {_missing:N0}, such as "
                        + $"{_table.Grid.Cite(_firstMissing.Row, _firstMissing.Column)}. Fill in any that are not zero."
                )
            );
        }
    }

    /// <summary>A claim whose loss date is corrected takes its balances to its new origin.</summary>
    private static void Transfer(decimal[] balances, decimal[] from, decimal[] to)
    {
        for (var field = 0; field < balances.Length; field++)
        {
            from[field] -= balances[field];
            to[field] += balances[field];
        }
    }

    /// <param name="totals">The claim's amounts so far, whether they come as balances or as changes.</param>
    /// <param name="isStated">Which of the claim's balances an earlier row gave for the same date.</param>
    private void Add(
        Entry entry,
        Column column,
        decimal[] changes,
        decimal[] balances,
        decimal[] totals,
        bool[] isStated
    )
    {
        var kind = _amounts.Read(entry.Row, column.Index, out var value);
        var isZero = kind == AmountKind.Dash && _options.Dash != DashMeaning.Missing;
        if (
            kind == AmountKind.Blank && _table.Grid[entry.Row, column.Index] is ['#', ..]
            || Math.Abs(value.Mean ?? 0) > LargestAmount
        )
        {
            throw new InputException(
                "not_a_number",
                $"{_table.Grid.Cite(entry.Row, column.Index)} is not an amount of money. Correct it."
            );
        }

        if (!value.IsNumber && !isZero)
        {
            // With several columns of amounts, a row usually fills only its own.
            var isUnknown = _columns.Length == 1 || !_table.Grid[entry.Row, column.Index].IsEmpty;
            if (isUnknown && _missing++ == 0)
            {
                _firstMissing = new GridPlace(entry.Row, column.Index);
            }

            return;
        }

        var name = column == _measured ? _measures?.Of(entry.Row) : column.Field;
        if (name == Cumulation.PremiumField)
        {
            _movements.NotePremium(entry.Slice, Dates.OriginNumbers[entry.Origin], isZero ? Value.Of(0L) : value);
            return;
        }

        var field = _fields.IndexOf(name ?? "");
        var amount = value.Kind == ValueKind.Whole ? value.AsWhole : (decimal)(value.Mean ?? 0);
        if (!_isBalance[field])
        {
            changes[field] += amount;
            totals[field] += amount;
            return;
        }

        var balance = isStated[field] && AreSnapshots ? balances[field] + Further(amount, entry, column) : amount;
        changes[field] += balance - balances[field];
        balances[field] = balance;
        totals[field] = balance;
        isStated[field] = true;
    }

    /// <summary>A second row for one claim in one snapshot is another part of it, or a copy.</summary>
    private decimal Further(decimal amount, Entry entry, Column column)
    {
        if (_table[Role.Claim] is { } claim && _options.Duplicates != DuplicateRule.Sum)
        {
            throw new InputException(
                "duplicate_cell",
                $"The claim {_table.Grid.Cite(entry.Row, claim.Index)} has {Quote(column.Header)} twice at one date. "
                    + "Remove one row, or set duplicates to sum.",
                "duplicates"
            );
        }

        return amount;
    }

    private void CheckOrder(Entry entry, int origin, Dictionary<int, DateOnly> starts)
    {
        if (!starts.TryGetValue(origin, out var start))
        {
            start = Dates.Origins.Period(origin).Start;
            starts[origin] = start;
        }

        if (Dates.Dates[entry.Development] < start)
        {
            var column = _table.All(Role.Valuation)[0].Index;
            throw new InputException(
                "invalid_date",
                $"{_table.Grid.Cite(entry.Row, column)} is before its loss, {Quote(_entries.Origins.All[entry.Origin].Text)}. "
                    + "Correct it, or check date_order and columns."
            );
        }
    }

    private bool IsBalance(string field)
    {
        if (AreSnapshots || !Measures.IsOutstanding(field))
        {
            return AreSnapshots;
        }

        var column = Array.Find(_columns, column => column.Field == field && column != _measured) ?? _measured;
        var anyNegative = _entries.All.Exists(entry =>
            (column != _measured || _measures?.Of(entry.Row) == field)
            && _amounts.Read(entry.Row, column?.Index ?? -1, out var value) == AmountKind.Number
            && value.Mean < 0
        );
        var areBalances = CaseReserves.AreBalances(field, anyNegative, _notices);
        if (areBalances && _table[Role.Claim] is null)
        {
            throw Option(
                "columns",
                $"must name the column of claims, since each amount of {Quote(field)} replaces its claim's last. "
                    + "Give that column the role claim, or ignore the reserves."
            );
        }

        return areBalances;
    }
}
