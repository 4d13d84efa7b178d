using System.Numerics.Tensors;
using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Numerics;
using Bondy.Models.Predicting;
using Bondy.Models.Priors;

namespace Bondy.Models.Types.DevelopmentModels.MeyersCrc;

/// <summary>A cell's mean and variance come from its origin and lag alone, whatever the cell before it holds.</summary>
internal sealed class CrossDevelopment(Training training, Posterior draws) : Development(draws.Count)
{
    private readonly CrossTable _table = new(training, new NoticeLog());
    private readonly double[] _intercepts = draws[SharedKeys.SigmaIntercept];
    private readonly double[] _slopes = draws[SharedKeys.SigmaSlope];
    private readonly double _stepMonths = training.Data.CommonestStep()?.ApproximateMonths ?? 12;

    public override bool UsesPremium => true;

    public override double FirstLag => _table.FirstLag;

    public override double LastLag => _table.LastLag;

    public override bool Covers(double fromLag, double toLag) =>
        toLag - fromLag < Link.SameLag || (fromLag > FirstLag - Link.SameLag && toLag < LastLag + Link.SameLag);

    public override void Note(LossData source, NoticeLog notices) => _table.NoteUnfitted(source, notices);

    public override Stepper Stepper(Leg leg, Projection projection, DrawBlock block)
    {
        var places = projection.Origins.Select(origin =>
            origin.Latest.Loss > 0 ? _table.Place(leg.Source, origin) : null
        );
        return new CrossStepper(this, base.Stepper(leg, projection, block), projection.Origins, [.. places], block);
    }

    public override void LogFactors(Stretch stretch, int first, Span<double> result)
    {
        result.Clear();
        AddLogMeans(0, stretch.ToLag, 1, first, result);
        AddLogMeans(0, stretch.FromLag, -1, first, result);
    }

    /// <summary>A stretch that is shorter than the fit's own step takes its share of the variance.</summary>
    public override void Variances(
        Stretch stretch,
        double premium,
        ReadOnlySpan<double> previous,
        int first,
        Span<double> result
    )
    {
        CellVariances(premium, stretch.ToLag, first, result);
        TensorPrimitives.Multiply(result, Math.Min(1, (stretch.ToLag - stretch.FromLag) / _stepMonths), result);
    }

    public override (double[] Means, double[] Variances) Moments(Step step)
    {
        if (_table.Place(training.Data, step.Origin) is not { } place)
        {
            return base.Moments(step);
        }

        var means = new double[DrawCount];
        var variances = new double[DrawCount];
        CellMeans(place, step.Origin.Premium, step.To.Lag, 0, means);
        CellVariances(step.Origin.Premium, step.To.Lag, 0, variances);
        return (means, variances);
    }

    /// <param name="place">The origin's place among those fitted.</param>
    public void CellMeans(int place, double premium, double lag, int first, Span<double> result)
    {
        result.Fill(Math.Log(premium));
        AddLogMeans(place, lag, 1, first, result);
        Elementary.Exp(result);
    }

    public void CellVariances(double premium, double lag, int first, Span<double> result)
    {
        var slopes = _slopes.AsSpan(first, result.Length);
        TensorPrimitives.MultiplyAdd(slopes, training.Age(lag), _intercepts.AsSpan(first, result.Length), result);
        Elementary.Exp(result);

        // The model's variance is of the loss ratio, and is over premium. Times premium squared, one premium is left.
        TensorPrimitives.Multiply(result, premium, result);
    }

    private void AddLogMeans(int place, double lag, double sign, int first, Span<double> result)
    {
        foreach (var (parameter, share) in _table.Loadings(place, lag))
        {
            TensorPrimitives.MultiplyAdd(
                draws.Values[parameter].AsSpan(first, result.Length),
                sign * share,
                result,
                result
            );
        }
    }
}
