namespace Bondy.Models.Data;

/// <summary>
/// "Incurred" may include IBNR, as in Schedule P, but in most files it is paid plus case reserves: our reported.
/// </summary>
internal static class IncurredLosses
{
    // Of clean Schedule P books, 89% of reported triangles grow by more than this, and 23% of those with IBNR.
    private const double Upwards = 1.05;

    /// <param name="includeIbnr">The user's word for it, which settles the matter.</param>
    public static bool AreReported(LossData data, bool? includeIbnr, ExcludedCells excluded)
    {
        if (includeIbnr == true || data.Beside(LossDefinition.Incurred, excluded) is not { } incurred)
        {
            return false;
        }

        return includeIbnr == false || (!data.Holds(LossDefinition.Reported) && Grow(incurred, excluded));
    }

    private static bool Grow(LossData incurred, ExcludedCells excluded)
    {
        // Before its period ends, any loss grows.
        var histories = incurred
            .Origins.Select(origin =>
                origin.Facts.Where(cell => cell.Lag >= 0 && !excluded.Hides(origin, cell)).ToList()
            )
            .Where(cells => cells.Count > 1)
            .ToList();
        return histories.Sum(cells => cells[^1].Loss) > Upwards * histories.Sum(cells => cells[0].Loss);
    }
}
