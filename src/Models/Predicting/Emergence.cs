using Bondy.Models.Data;

namespace Bondy.Models.Predicting;

/// <summary>Factors to ultimate at any lag, draw by draw: the pattern that Cape Cod needs.</summary>
/// <param name="tail">A further factor, after the development ends.</param>
internal sealed class Emergence(Development development, double tail, NoticeLog notices)
{
    private const double OneDay = 0.03;

    public double[] ToUltimate(Origin origin, double lag)
    {
        var factors = new double[development.DrawCount];
        var from = Math.Max(lag, development.FirstLag);
        development.LogFactors(new Stretch(origin.Year, from, double.PositiveInfinity), 0, factors);
        if (double.IsFinite(development.LastLag) && !development.Covers(from, development.LastLag))
        {
            notices.Add(
                "pattern_has_gaps",
                "Some lags have no factor, and count as 1.",
                origin.CellAt(Months.After(origin.Period.End, lag))
            );
        }

        var early = 1.0;
        if (lag < from - Link.SameLag)
        {
            // Exposure and each loss's reporting both grow linearly at first (Robbin and Homer, II.5).
            early = Math.Pow(
                (from + origin.Period.LengthInMonths) / Math.Max(lag + origin.Period.LengthInMonths, OneDay),
                2
            );
            notices.Add(
                "young_pattern_assumed",
                "Before the first age of the pattern, the share that has emerged "
                    + "is taken to grow with the square of the age.",
                origin.CellAt(Months.After(origin.Period.End, lag))
            );
        }

        factors = Array.ConvertAll(factors, log => Math.Exp(log) * tail * early);
        if (!Spread.AllUsable(factors) || factors.Min() <= 1e-100)
        {
            throw new InputException(
                "prediction_overflow",
                $"The factor to ultimate of origin {origin.Period} overflows. Use a model with tighter priors."
            );
        }

        return factors;
    }
}
