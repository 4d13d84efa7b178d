using System.Numerics.Tensors;
using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Numerics;
using Bondy.Models.Predicting;
using Bondy.Models.Priors;

namespace Bondy.Models.Types.TailModels;

internal sealed class TailDevelopment : Development
{
    // Process risk runs to ultimate, where a variance that did not die away would add up to infinity.
    private const double SlowestVarianceSlope = -0.1;
    private const double NotableShareOfDraws = 0.1;

    private readonly Training _training;
    private readonly TailCurveDraws _curve;
    private readonly GeometricSumDraws _variance;
    private readonly GeometricSumDraws _lateVariance;
    private readonly double[] _slopes;
    private readonly double[]? _trends;
    private readonly double _fixedTrend;

    public TailDevelopment(TailModel model, FittedModel fit, Posterior draws)
        : base(draws.Count)
    {
        _training = fit.Training;
        _curve = model.CurveDraws(draws[model.CurveParameters[0].Name], draws[model.CurveParameters[1].Name]);
        _slopes = draws[SharedKeys.SigmaSlope];
        _variance = new GeometricSumDraws(draws[SharedKeys.SigmaIntercept], _slopes);
        _lateVariance = _slopes.Max() > SlowestVarianceSlope ? Dying(draws[SharedKeys.SigmaIntercept]) : _variance;
        _trends = draws.Find(TailModel.OriginTrend);
        _fixedTrend = new PriorSet(fit.Report.Priors).Normal(TailModel.OriginTrend).Location;
    }

    public override bool UsesPremium => true;

    public override void Note(LossData source, NoticeLog notices)
    {
        if (_slopes.Count(slope => slope > SlowestVarianceSlope) > NotableShareOfDraws * DrawCount)
        {
            notices.Add(
                "variance_held",
                "The fit leaves open whether the scatter dies away with age. "
                    + "Past the triangle's largest lag its variance is taken to fall by at least a tenth a year."
            );
        }
    }

    public override void LogFactors(Stretch stretch, int first, Span<double> result)
    {
        _curve(Ages(stretch), first, result);
        if (_trends is null && _fixedTrend == 0)
        {
            return;
        }

        var years = stretch.OriginYear - _training.MiddleYear;
        for (var i = 0; i < result.Length; i++)
        {
            result[i] *= Math.Exp(years * (_trends?[first + i] ?? _fixedTrend));
        }
    }

    public override void Variances(
        Stretch stretch,
        double premium,
        ReadOnlySpan<double> previous,
        int first,
        Span<double> result
    )
    {
        var isPastData = stretch.FromLag > _training.Data.LargestLag - Link.SameLag;
        var isLate = stretch.InRunoff || (isPastData && !_training.IsFirstProjection);
        (isLate ? _lateVariance : _variance).Log(Ages(stretch), first, result);
        Elementary.Exp(result);

        // The model's variance is of the loss ratio, and is over premium. Times premium squared, one premium is left.
        TensorPrimitives.Multiply(result, premium, result);
    }

    /// <summary>The same variance at the last age fitted, falling from there at least at the slowest rate.</summary>
    private GeometricSumDraws Dying(double[] levels)
    {
        var lastAge = _training.Age(_training.Data.LargestLag);
        var slopes = Array.ConvertAll(_slopes, slope => Math.Min(slope, SlowestVarianceSlope));
        var raised = levels.Select((level, i) => level + ((_slopes[i] - slopes[i]) * lastAge));
        return new GeometricSumDraws([.. raised], slopes);
    }

    private AgeRange Ages(Stretch stretch) => new(_training.Age(stretch.FromLag), _training.Age(stretch.ToLag));
}
