using Bondy.Models.Data;
using Bondy.Models.Priors;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>
/// A book's own time: the mean age of an origin's losses, in years, times its speed. So a monthly book that is done in
/// ten months can use what is known of annual books that take ten years.
/// </summary>
/// <param name="FirstLag">Where it starts: the lag by which every loss has occurred.</param>
internal sealed record Clock(double Speed, double PeriodMonths, double FirstLag = 0)
{
    /// <summary>Months from the mean date of loss to period end. Losses are spread evenly about that date.</summary>
    private double AgeAtPeriodEnd => (PeriodMonths - FirstLag) / 2;

    public static Clock Of(LossData data, PriorSet priors) =>
        new(
            Math.Exp(priors[TwoSpeedKeys.Speed]),
            data.Origins.Average(origin => origin.Period.LengthInMonths),
            data.FollowsExposure ? data.Origins.Min(origin => data.ExposureOf(origin).EndLag) : 0
        );

    /// <summary>
    /// The log speed at which the priors' pattern develops when the book does. It is 0 for annual steps, and never
    /// makes a step longer than a year of the pattern.
    /// </summary>
    public static double LogSpeed(LossData data, IReadOnlyList<Step> steps, PriorSet priors, TwoSpeedVersion version)
    {
        var fastest = Math.Log(12 / (data.CommonestStep()?.ApproximateMonths ?? 12));
        var ages = steps.GroupBy(step => step.Lags).ToList();
        var observed = MeanLag(ages, age => age.Average(step => step.To.Loss - step.From.Loss));
        if (fastest < version.SpeedStep || !(observed > 0))
        {
            return 0;
        }

        var curve = TwoSpeedCurve.AtLocations(priors);
        var clock = Of(data, priors);
        return Enumerable
            .Range(0, (int)(fastest / version.SpeedStep) + 1)
            .Select(count => count * version.SpeedStep)
            .MinBy(Misfit);

        double Misfit(double logSpeed)
        {
            var trial = clock with { Speed = Math.Exp(logSpeed) };
            var expected = MeanLag(ages, age => Share(trial.At(age.Key.To)) - Share(trial.At(age.Key.From)));
            var gap = Math.Log(expected / observed) / version.UsualTimeSpread;
            return double.IsFinite(gap)
                ? (gap * gap) + Math.Pow(logSpeed / version.UsualSpeedSpread, 2)
                : double.MaxValue;
        }

        double Share(double time) => Math.Exp(-curve.Remaining(time, version.SlowAnchor));
    }

    /// <summary>A half at the end of an accident year, at the usual speed.</summary>
    public double At(double lag) => Speed * (Math.Max(lag, FirstLag) + AgeAtPeriodEnd) / 12;

    public double LagAt(double time) => (12 * time / Speed) - AgeAtPeriodEnd;

    private static double MeanLag(
        List<IGrouping<(double From, double To), Step>> ages,
        Func<IGrouping<(double From, double To), Step>, double> movement
    )
    {
        var weights = ages.ConvertAll(age => Math.Abs(movement(age)));
        return ages.Zip(weights, (age, weight) => weight * (age.Key.From + age.Key.To) / 2).Sum() / weights.Sum();
    }
}
