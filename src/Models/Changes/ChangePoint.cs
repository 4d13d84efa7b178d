using MathNet.Numerics;

namespace Bondy.Models.Changes;

/// <summary>A logarithm that is steady at each age unless something changes, such as that of a closure rate.</summary>
/// <param name="Age">Measurements are compared with others of the same age, or span of ages.</param>
/// <param name="Time">In years.</param>
/// <param name="Weight">Its precision, but for a scale that the scatter gives.</param>
internal readonly record struct Measurement((double From, double To) Age, double Time, double Value, double Weight);

/// <summary>What is believed of a steady trend in the measurements, which is no change: a normal prior, for a year.</summary>
internal readonly record struct SteadyTrend(double Mean, double Sd)
{
    public static SteadyTrend None => new(0, 1e-9);

    public static SteadyTrend Unknown => new(0, 1);
}

/// <summary>
/// A change in level along the diagonals, at an unknown date, all at once or little by little. Each such explanation
/// is a regression within ages, and is weighed by its Bayes factor against no change.
/// </summary>
internal sealed class ChangePoint
{
    // Judgement: the odds of a change before looking, its usual size, and how far diagonals wander without one.
    private const double PriorOdds = 0.25;
    private const double UsualSize = 0.3;
    private const double Wander = 0.04;

    // Judgement: a change that is smaller than this moves a reserve by less than its usual error.
    private const double LeastSize = 0.1;

    private const int MostDates = 24;
    private const int FewestDegreesOfFreedom = 3;

    private readonly List<Explanation> _explanations;

    private ChangePoint(List<Explanation> explanations)
    {
        var best = explanations.MaxBy(one => one.LogBayesFactor);
        var weights = explanations.ConvertAll(one => Math.Exp(one.LogBayesFactor - best.LogBayesFactor));
        var total = weights.Sum();
        _explanations = [.. explanations.Zip(weights, (one, weight) => one with { Size = one.Size * weight / total })];
        Probability = SpecialFunctions.Logistic(Math.Log(PriorOdds * total / weights.Count) + best.LogBayesFactor);
        Size = _explanations.Sum(one => one.Size);
        Since = DateOnly.MinValue.AddMonths((int)Math.Round(12 * best.Start) - 1);
    }

    public double Probability { get; }

    /// <summary>The whole change in the logarithm, if there was one.</summary>
    public double Size { get; }

    /// <summary>The likeliest date of the last measurements before it.</summary>
    public DateOnly Since { get; }

    /// <summary>From 0, where a change is as likely as not, to 1, so that a reserve does not jump as evidence grows.</summary>
    public double Weight => (2 * Probability) - 1;

    /// <summary>Null unless a change that matters is more likely than not.</summary>
    public static ChangePoint? Find(IReadOnlyList<Measurement> measurements, SteadyTrend trend)
    {
        var regression = new AgeRegression(measurements);
        var dates = measurements.Select(measured => Math.Round(measured.Time, 2)).Distinct().Order().ToList();
        if (regression.DegreesOfFreedom < FewestDegreesOfFreedom + 2)
        {
            return null;
        }

        var explanations = new List<Explanation>();
        for (var index = dates.Count - 2; index >= 0; index -= 1 + (dates.Count / MostDates))
        {
            explanations.Add(Explain(dates[index], dates[index + 1]));
            explanations.Add(Explain(dates[index], dates[^1]));
        }

        explanations.RemoveAll(one => !double.IsFinite(one.LogBayesFactor));
        var change = explanations.Count > 0 ? new ChangePoint(explanations) : null;
        return change is { Probability: > 0.5 } && Math.Abs(change.Size) > LeastSize ? change : null;

        Explanation Explain(double start, double end)
        {
            var shape = new Explanation(start, end, 0, 0);
            var (size, variance) = regression.Slope([.. measurements.Select(one => shape.ShareBy(one.Time))], trend);
            var noise = variance + (Wander * Wander);
            var shrinkage = UsualSize * UsualSize / ((UsualSize * UsualSize) + noise);
            var logBayesFactor = 0.5 * (Math.Log(1 - shrinkage) + (shrinkage * size * size / noise));
            return shape with { Size = shrinkage * size, LogBayesFactor = logBayesFactor };
        }
    }

    /// <summary>How much of the change came between two times, averaged over the explanations.</summary>
    public double Between(double from, double to) =>
        _explanations.Sum(one => one.Size * (one.ShareBy(to) - one.ShareBy(from)));

    private readonly record struct Explanation(double Start, double End, double Size, double LogBayesFactor)
    {
        public double ShareBy(double time) => Math.Clamp((time - Start) / (End - Start), 0, 1);
    }
}
