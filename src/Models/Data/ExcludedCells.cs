namespace Bondy.Models.Data;

/// <summary>The cells named by exclude, whose values must not reach the reserve by any side door.</summary>
internal sealed class ExcludedCells(IEnumerable<ExcludedCell> cells)
{
    private readonly HashSet<ExcludedCell> _cells = [.. cells];

    public static ExcludedCells None { get; } = new([]);

    public bool Names(Origin origin, DateOnly date) =>
        _cells.Count > 0
        && _cells.Contains(new ExcludedCell { PeriodStart = origin.Period.Start, EvaluationDate = date });

    /// <summary>An origin's latest fact is never hidden: its path starts there.</summary>
    public bool Hides(Origin origin, Observation cell) =>
        Names(origin, cell.Date) && cell.Date != origin.LatestKnown.Date;
}
