using System.Numerics.Tensors;
using Bondy.Models.Data;

namespace Bondy.Models.Predicting;

/// <summary>Several steps taken as one, counted from the start of the run-off.</summary>
/// <param name="End">The step that it ends with; null for ultimate.</param>
/// <param name="DriftStep">The step whose calendar drift gives it the variance of the steps that it stands for.</param>
internal readonly record struct MergedStep(int? End, int DriftStep);

/// <summary>
/// The way from the last reported or observed age to ultimate. Where little development is left, compounding within a
/// stretch is negligible, so its steps are taken as one with their summed variance.
/// </summary>
internal sealed class Runoff(Leg leg)
{
    private const double LargestMergedLogFactor = 0.05;
    private const int LongestMonths = 720;

    // A floor under each step changes the mean, so floored steps are not merged until there is next to nothing left.
    private const int FlooredSteps = 40;

    private readonly Dictionary<double, List<MergedStep>> _byStartLag = [];

    public Resolution Step { get; } = leg.Step.ApproximateMonths < 1 ? Resolution.Of(1, "month") : leg.Step;

    public IReadOnlyList<MergedStep> From(double lag)
    {
        var start = Math.Ceiling(lag - Link.SameLag);
        if (!_byStartLag.TryGetValue(start, out var steps))
        {
            steps = Merge(TypicalLogFactors(start));
            _byStartLag[start] = steps;
        }

        return steps;
    }

    /// <summary>
    /// A walk's weighted sum has the variance of the walk at the sum of the squared shares still to come.
    /// </summary>
    private static int StepsOfDrift(ReadOnlySpan<double> logFactors)
    {
        var total = TensorPrimitives.Sum(logFactors);
        var remaining = 1.0;
        var steps = 0.0;
        foreach (var logFactor in logFactors)
        {
            steps += remaining * remaining;
            remaining -= logFactor / total;
        }

        return double.IsFinite(steps) ? Math.Max(1, (int)Math.Round(steps)) : 1;
    }

    private double[] TypicalLogFactors(double start)
    {
        var months = Step.ApproximateMonths;
        var typical = new double[(int)Math.Ceiling(LongestMonths / months)];
        var draws = new double[leg.Outline.DrawCount];
        for (var step = 0; step < typical.Length; step++)
        {
            var stretch = new Stretch(
                leg.Fit.Training.MiddleYear,
                start + (step * months),
                start + ((step + 1) * months)
            );
            leg.Outline.LogFactors(stretch, 0, draws);
            typical[step] = TensorPrimitives.SumOfMagnitudes<double>(draws) / draws.Length;
        }

        return typical;
    }

    private List<MergedStep> Merge(double[] logFactors)
    {
        var single = leg.Fit.Training.Config.MinRelPred > 0 ? FlooredSteps : 0;
        var steps = new List<MergedStep>();
        var first = 0;
        while (first < logFactors.Length)
        {
            var end = first + 1;
            var sum = logFactors[first];
            while (first >= single && end < logFactors.Length && sum + logFactors[end] <= LargestMergedLogFactor)
            {
                sum += logFactors[end];
                end++;
            }

            var driftStep = first + StepsOfDrift(logFactors.AsSpan(first..end));
            steps.Add(new MergedStep(end < logFactors.Length ? end : null, driftStep));
            first = end;
        }

        return steps;
    }
}
