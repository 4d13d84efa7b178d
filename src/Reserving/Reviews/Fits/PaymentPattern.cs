using Bondy.Models.Data;
using Bondy.Models.Predicting;
using Bondy.Reserving.Reviews.Data;
using MathNet.Numerics.Interpolation;

namespace Bondy.Reserving.Reviews.Fits;

/// <summary>When each origin's unpaid is expected to be paid.</summary>
/// <param name="Shares">By origin, then by period. An origin's add up to 1.</param>
internal sealed record PaymentPattern(
    DateOnly Valuation,
    IReadOnlyList<Period> Periods,
    IReadOnlyDictionary<Period, double[]> Shares
)
{
    /// <summary>Enough for a mean with no process noise.</summary>
    public const int Draws = 200;

    // The last period takes whatever comes after this many further steps, or after this share is left.
    private const int MostStepsBeyond = 120;
    private const int MostMonthsBeyond = 480;
    private const double LeastShare = 0.0005;

    public static PaymentPattern Of(FittedModel fit, Resolution step, CancellationToken cancellation)
    {
        var data = fit.Training.Data;
        var beyond = Math.Min(MostMonthsBeyond, MostStepsBeyond * step.ApproximateMonths);
        var config = new PredictConfig
        {
            MaxDevLag = Math.Min(PredictConfig.LongestLag, Math.Max(0, data.LargestLag) + beyond),
            EvalResolution = step,
            IncludeProcessRisk = false,
        };
        var prediction = fit.PlanPrediction(config: config).Run(keepDraws: false, null, cancellation);
        var calendar = new PaymentCalendar(
            data.Valuation,
            step,
            prediction.Reserves.Origins.Max(origin => origin.HorizonDate)
        );
        var cells = prediction.Future.Cells.ToLookup(cell => cell.Period);
        var amounts = prediction
            .Reserves.Origins.Where(origin => origin.IsProjected)
            .ToDictionary(origin => origin.Period, Payments);

        var totals = Amounts.Total([.. amounts.Values]) ?? [0];
        var count = totals.Length;
        for (var left = totals[^1]; count > 1 && left <= LeastShare * totals.Sum(); left += totals[count - 1])
        {
            count--;
        }

        return new PaymentPattern(
            data.Valuation,
            [.. calendar.Periods.Take(count)],
            amounts.ToDictionary(origin => origin.Key, origin => SharesOf(origin.Value, count))
        );

        double[] Payments(OriginDraws origin)
        {
            // Only timing is wanted, so a recovery counts by its size.
            var payments = new double[calendar.Periods.Count];
            var paid = origin.Latest;
            var future = cells[origin.Period].ToList();
            foreach (var (cell, next) in future.Zip(PaidOnIncurred(data, origin, future)))
            {
                payments[calendar.PeriodOf(cell.EvaluationDate)] += Math.Abs(next - paid);
                paid = next;
            }

            payments[calendar.PeriodOf(origin.HorizonDate)] += Math.Abs(origin.Ultimate.Mean() - paid);
            return payments;
        }
    }

    /// <summary>An origin that was not projected is paid like the newest one that was.</summary>
    public double[] SharesOf(Period origin) => Shares.GetValueOrDefault(origin) ?? Shares[Shares.Keys.Max()];

    /// <summary>By period, for a payment in its middle.</summary>
    /// <param name="rates">Spot rates by year. The last carries on.</param>
    public double[] DiscountFactors(IReadOnlyList<double> rates) =>
        [
            .. Periods.Select(period =>
            {
                var years =
                    (Months.Between(Valuation, period.Start.AddDays(-1)) + Months.Between(Valuation, period.End)) / 24;
                return Math.Pow(1 + rates[Math.Min((int)years, rates.Count - 1)], -years);
            }),
        ];

    /// <summary>
    /// What is paid by each cell's date on the losses that have occurred. They develop as the whole period's do at the
    /// same mean age (Robbin and Homer, section IV).
    /// </summary>
    private static IEnumerable<double> PaidOnIncurred(LossData data, OriginDraws draws, List<Cell> future)
    {
        var whole = future.ConvertAll(cell => cell.Values[data.Field].Mean ?? draws.Latest);
        if (draws.Unexpired.Length == 0 || future.Count == 0)
        {
            return whole;
        }

        var origin = data.Origins.First(origin => origin.Period == draws.Period);
        var exposure = data.ExposureOf(origin);
        var lag = origin.LatestKnown.Lag;
        var share = origin.EarnedShare;

        // Losses to date beyond those that the unexpired part implies do not grow with the exposure.
        var excess = draws.Ultimate.Mean() - (draws.Unexpired.Mean() * share / (1 - share));
        var onShare = future.Zip(whole, (cell, paid) =>
            excess + ((paid - excess) * share / exposure.EarnedAt(cell.Lag))
        );
        double[] ages = [exposure.MeanAgeAt(lag), .. future.Select(cell => exposure.MeanAgeAt(cell.Lag))];
        var byAge = LinearSpline.InterpolateSorted(ages, [draws.Latest, .. onShare]);
        return future.Select(cell => byAge.Interpolate(Math.Min(ages[0] + ((cell.Lag - lag) / 12), ages[^1])));
    }

    private static double[] SharesOf(double[] payments, int count)
    {
        var kept = payments[..count];
        kept[^1] += payments[count..].Sum();
        if (kept.Sum() == 0)
        {
            kept[0] = 1;
        }

        return kept.Times(1 / kept.Sum());
    }
}
