namespace Bondy.Models.Classical.Formulas;

/// <summary>What is paid at one date, and the claims that are closed by then.</summary>
internal readonly record struct CountedCell(DateOnly Date, double Lag, double Paid, double Closed);

/// <summary>An origin's payments beside its claims.</summary>
/// <param name="Year">The middle of its period.</param>
/// <param name="UltimateCount">The claims that its whole period will have.</param>
internal sealed record CountedOrigin(Period Period, double Year, double UltimateCount, IReadOnlyList<CountedCell> Cells)
{
    /// <summary>The share of all its claims, reported or not, that is closed.</summary>
    public double DisposalRate(CountedCell cell) => cell.Closed / UltimateCount;
}
