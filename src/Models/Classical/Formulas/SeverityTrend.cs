namespace Bondy.Models.Classical.Formulas;

internal static class SeverityTrend
{
    /// <summary>
    /// The yearly growth from one origin to the next in paid for each closed claim, at the same age. Null unless two
    /// origins have paid and closed something at one age.
    /// </summary>
    /// <param name="origins">At equal disposal rates, since claims that close later cost more.</param>
    public static double? Of(IEnumerable<CountedOrigin> origins)
    {
        var points = origins.SelectMany(
            origin => origin.Cells.Where(cell => cell is { Paid: > 0, Closed: > 0 }),
            (origin, cell) => new AgedPoint(cell.Lag, origin.Year, Math.Log(cell.Paid / cell.Closed), cell.Closed)
        );
        var growth = Math.Exp(AgeGroups.Regress(points)?.Slope ?? double.NaN);
        return double.IsNormal(growth) ? growth - 1 : null;
    }
}
