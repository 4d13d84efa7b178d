using Bondy.Models.Data;
using Bondy.Models.Predicting;

namespace Bondy.Models.Fitting;

/// <summary>A fit's predictions of observed steps, each worked out when first needed.</summary>
internal sealed class StepPredictions(Development development, LossFamily family, RandomSource random)
{
    private readonly Dictionary<Step, double> _means = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Step, double[]> _replicates = new(ReferenceEqualityComparer.Instance);

    public int DrawCount => development.DrawCount;

    public double Mean(Step step)
    {
        if (!_means.TryGetValue(step, out var mean))
        {
            mean = Moments.Of(development.Moments(step).Means).Mean;
            _means[step] = mean;
        }

        return mean;
    }

    public double[] Replicates(Step step)
    {
        if (!_replicates.TryGetValue(step, out var replicates))
        {
            replicates = development.Replicates(step, family, random);
            _replicates[step] = replicates;
        }

        return replicates;
    }
}

/// <summary>How far some steps are from what the fit expects of them, in money of reserve.</summary>
internal sealed class Discrepancy
{
    // Steps that agree exactly still count as scattering by this share of the fit's own standard deviation.
    private const double LeastScatter = 0.05;

    private readonly StepPredictions _predictions;

    public Discrepancy(IReadOnlyList<AgeGroup> groups, StepPredictions predictions)
    {
        Groups = groups;
        _predictions = predictions;
        Gap = groups.Sum(group =>
            Leverage(group) * group.Steps.Sum(step => step.Weight * (step.To.Loss - predictions.Mean(step)))
        );
    }

    public IReadOnlyList<AgeGroup> Groups { get; }

    /// <summary>What the reserve would gain if these steps' factors were taken as observed.</summary>
    public double Gap { get; }

    public double FromLag => Groups[0].FromLag;

    public double ToLag => Groups[^1].ToLag;

    /// <summary>
    /// Whether the gap is beyond that of every replicate, as it stands or over the steps' own scatter. A curve of the
    /// wrong shape takes its error for noise, and so hides from the first test but not from the second.
    /// </summary>
    public bool IsClear()
    {
        var (gaps, scatters) = Measure(_predictions.DrawCount, _predictions.Replicates);
        var sign = Math.Sign(Gap);
        if (gaps.All(gap => sign * gap < sign * Gap))
        {
            return true;
        }

        var floor = LeastScatter * LeastScatter * Moments.Of(gaps).Variance;
        var ownScatter = Measure(1, step => [step.To.Loss]).Scatters[0];
        var score = sign * Gap / Math.Sqrt(ownScatter + floor);
        return gaps.Zip(scatters).All(other => sign * other.First / Math.Sqrt(other.Second + floor) < score);
    }

    private static double Leverage(AgeGroup group) => group.Exposure / group.Steps.Sum(group.Volume);

    /// <summary>Each set of losses' gap, and its variance as judged from the scatter within each age.</summary>
    private Measures Measure(int count, Func<Step, double[]> lossesOf)
    {
        var result = new Measures(new double[count], new double[count]);
        foreach (var group in Groups)
        {
            var leverage = Leverage(group);
            var volume = group.Steps.Sum(group.Volume);
            var steps = group.Steps;
            var losses = steps.Select(lossesOf).ToArray();
            var means = steps.Select(_predictions.Mean).ToArray();
            var shares = steps.Select(step => group.Volume(step) / volume).ToArray();
            var correction = steps.Count / Math.Max(1.0, steps.Count - 1);
            var residuals = new double[steps.Count];
            for (var draw = 0; draw < count; draw++)
            {
                var gap = 0.0;
                for (var i = 0; i < residuals.Length; i++)
                {
                    residuals[i] = leverage * steps[i].Weight * (losses[i][draw] - means[i]);
                    gap += residuals[i];
                }

                result.Gaps[draw] += gap;
                for (var i = 0; i < residuals.Length; i++)
                {
                    var deviation = residuals[i] - (shares[i] * gap);
                    result.Scatters[draw] += correction * deviation * deviation;
                }
            }
        }

        return result;
    }

    private sealed record Measures(double[] Gaps, double[] Scatters);
}
