using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.Risk;

/// <summary>The change in a best estimate over the next year, draw by draw, in its two parts.</summary>
/// <param name="Response">What follows from that year's losses in a straight line.</param>
/// <param name="Residual">What is left of the ultimate after its regression on those losses.</param>
internal sealed record OneYearChange(double[] Response, double[] Residual)
{
    /// <summary>
    /// A new fit also learns how noisy the book is and which loss to trust, which no straight line shows. With this
    /// share of the residual, 90% of real changes on Schedule P are in the 90% range. PriorBuilder's together scores it.
    /// </summary>
    public const double ResidualShare = 0.5;

    public static OneYearChange Total(IReadOnlyList<OneYearChange> parts) =>
        new(
            Amounts.Total([.. parts.Select(part => part.Response)]) ?? [],
            Amounts.Total([.. parts.Select(part => part.Residual)]) ?? []
        );

    public double[] Draws(double share = ResidualShare) => Amounts.Total([Response, Residual.Times(share)]) ?? [];
}
