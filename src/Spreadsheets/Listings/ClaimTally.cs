using System.Text.RegularExpressions;

namespace Bondy.Spreadsheets;

/// <summary>Counts a listing's claims. Each is reported from its first row, and closed while it has no reserve.</summary>
internal sealed partial class ClaimTally
{
    private readonly Grid _grid;
    private readonly Column _claim;
    private readonly bool _areSnapshots;
    private readonly int _first;
    private readonly Func<decimal[], decimal>? _reserve;

    private ClaimTally(SheetTable table, Column claim, List<string> amounts, ImportOptions options)
    {
        _grid = table.Grid;
        _claim = claim;
        _areSnapshots = options.Basis == Basis.Cumulative;
        _first = amounts.Count;
        _reserve = ReserveOf(amounts);
        Status = _reserve is not null
            ? null
            : Array.Find(table.All(Role.Ignore), column =>
                MeasureColumn.Status().IsMatch(column.Words) && ColumnChoices.Role(options, column) is null
            );
    }

    /// <summary>The column that says which claims are closed, where no reserve does.</summary>
    public Column? Status { get; }

    /// <summary>They follow the listing's amounts.</summary>
    public string[] Fields =>
        KnowsClosure
            ? [FieldMeanings.ReportedCount, FieldMeanings.ClosedCount, FieldMeanings.OpenCount]
            : [FieldMeanings.ReportedCount];

    public Notice Notice =>
        new(
            "counts_derived",
            $"Claims are counted by {Quote(_claim.Header)}, each as reported from its first row; rows with no id are "
                + $"not counted. {Closure}"
        );

    private bool KnowsClosure => _reserve is not null || Status is not null;

    private string Closure =>
        (_reserve, Status) switch
        {
            (not null, _) => "A claim is closed while it has no case reserve.",
            (_, { } status) => $"A claim is closed when {Quote(status.Header)} says so.",
            _ => "To count closed claims too, add a column of case reserves, or of each claim's status.",
        };

    /// <summary>Null unless counts are asked for, and the listing has ids but no counts of its own.</summary>
    public static ClaimTally? For(SheetTable table, List<string> amounts, ImportOptions options) =>
        options.Counts == true
        && table[Role.Claim] is { } claim
        && !amounts.Exists(field => FieldMeanings.Of(field).IsCount())
            ? new ClaimTally(table, claim, amounts, options)
            : null;

    /// <summary>Brings a claim's own counts, each 0 or 1, up to a row.</summary>
    /// <param name="totals">The claim's amounts after the row.</param>
    /// <param name="balances">The claim's balances, among which its counts are kept.</param>
    /// <param name="changes">Those of the row's cell.</param>
    public void Count(int row, bool isLastRow, decimal[] totals, decimal[] balances, decimal[] changes)
    {
        if (_grid[row, _claim.Index].IsEmpty)
        {
            return;
        }

        Set(_first, true);
        if (KnowsClosure)
        {
            var isClosed = _reserve is null ? SaysClosed(row, isLastRow) : _reserve(totals) <= 0;
            Set(_first + 1, isClosed);
            Set(_first + 2, !isClosed);
        }

        void Set(int field, bool counts)
        {
            var count = counts ? 1 : 0;
            changes[field] += count - balances[field];
            balances[field] = count;
        }
    }

    private static Func<decimal[], decimal>? ReserveOf(List<string> fields)
    {
        int[] reserves = [.. Enumerable.Range(0, fields.Count).Where(at => Measures.IsOutstanding(fields[at]))];
        if (reserves.Length > 0)
        {
            return totals => reserves.Sum(at => totals[at]);
        }

        var paid = fields.IndexOf(Measures.PaidField);
        var reported = fields.IndexOf(
            fields.Contains(Measures.ReportedField) ? Measures.ReportedField : Measures.IncurredField
        );
        return paid >= 0 && reported >= 0 ? totals => totals[reported] - totals[paid] : null;
    }

    // An extract of transactions often repeats today's status on every row, so only the last can close the claim.
    private bool SaysClosed(int row, bool isLastRow) =>
        Status is { } status && (_areSnapshots || isLastRow) && Closed().IsMatch(_grid[row, status.Index]);

    [GeneratedRegex(
        @"^\s*(c$|re-?closed|clos|cl[oô]tur|settled|finali[sz]ed|geschlossen|cerrad|encerrad|chius|gesloten)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Closed();
}
