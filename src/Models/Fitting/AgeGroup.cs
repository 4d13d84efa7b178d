using Bondy.Models.Data;

namespace Bondy.Models.Fitting;

/// <summary>The fitted steps of about one age, and how much of the reserve rests on them.</summary>
/// <param name="Exposure">The ultimates, at the observed factors, of the origins yet to pass this age.</param>
/// <param name="ToCome">What those origins would add at this age, at the observed factors.</param>
internal sealed record AgeGroup(IReadOnlyList<Step> Steps, double StepMonths, double Exposure = 0, double ToCome = 0)
{
    // Keeps a factor from a loss of zero finite: at most tenfold in a step.
    private const double LargestGrowth = 0.9;

    public double FromLag => Steps.Min(step => step.From.Lag);

    public double ToLag => Steps.Max(step => step.To.Lag);

    /// <summary>The share of the later loss that one step of this age adds.</summary>
    public double Growth { get; } =
        Math.Min(
            LargestGrowth,
            Steps.Sum(step => step.Weight * (step.To.Loss - step.From.Loss))
                / Steps.Sum(step => Volume(step, StepMonths))
        );

    /// <summary>In order of age. Ages at which there is no loss at all are left out.</summary>
    public static List<AgeGroup> Of(LossData data, IReadOnlyList<Step> steps)
    {
        var months = data.CommonestStep()?.ApproximateMonths ?? 12;
        var groups = steps
            .Where(step => step.Weight > 0)
            .GroupBy(step => Math.Floor(MiddleLag(step) / months))
            .Where(alike => alike.Any(step => Volume(step, months) > 0))
            .OrderBy(alike => alike.Key)
            .Select(alike => new AgeGroup([.. alike], months))
            .ToList();
        return WithReserves(groups, data);
    }

    public double Volume(Step step) => Volume(step, StepMonths);

    private static double MiddleLag(Step step) => (step.From.Lag + step.To.Lag) / 2;

    private static double Volume(Step step, double months)
    {
        var loss = Math.Max(Math.Abs(step.From.Loss), Math.Abs(step.To.Loss));
        return step.Weight * loss * (step.To.Lag - step.From.Lag) / months;
    }

    private static List<AgeGroup> WithReserves(List<AgeGroup> groups, LossData data)
    {
        var middles = groups.ConvertAll(group => group.Steps.Average(MiddleLag));
        var exposures = new double[groups.Count];
        var toCome = new double[groups.Count];
        foreach (var latest in data.Origins.Select(origin => origin.LatestKnown))
        {
            var first = middles.Count(middle => middle <= latest.Lag);
            var loss = Math.Max(latest.Loss, 0);
            for (var i = first; i < groups.Count; i++)
            {
                loss /= 1 - groups[i].Growth;
                toCome[i] += loss * groups[i].Growth;
            }

            for (var i = first; i < groups.Count; i++)
            {
                exposures[i] += loss;
            }
        }

        return [.. groups.Select((group, i) => group with { Exposure = exposures[i], ToCome = toCome[i] })];
    }
}
