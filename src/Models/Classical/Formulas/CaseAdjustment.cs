namespace Bondy.Models.Classical.Formulas;

/// <summary>The case reserves at one date, and the claims that they are held for.</summary>
/// <param name="Year">The middle of its origin's period.</param>
internal readonly record struct CaseCell(double Year, double Lag, double Case, double Open);

/// <summary>Berquist and Sherman's (1977) adjustment of case reserves for a change in their adequacy.</summary>
/// <param name="cells">The whole triangle's.</param>
/// <param name="trend">The yearly growth in a claim's cost.</param>
internal sealed class CaseAdjustment(IEnumerable<CaseCell> cells, double trend)
{
    private readonly Dictionary<double, CaseCell> _newest = cells
        .GroupBy(cell => AgeGroups.Key(cell.Lag))
        .ToDictionary(age => age.Key, age => age.MaxBy(cell => cell.Year));

    /// <summary>
    /// Its open claims at the newest origin's average for that age, taken back by the trend. Where either has no
    /// open claim there is no average to compare, and it stays.
    /// </summary>
    public double Restate(CaseCell cell)
    {
        var newest = _newest[AgeGroups.Key(cell.Lag)];
        return cell.Open > 0 && newest.Open > 0
            ? cell.Open * newest.Case / newest.Open * Math.Pow(1 + trend, cell.Year - newest.Year)
            : cell.Case;
    }
}
