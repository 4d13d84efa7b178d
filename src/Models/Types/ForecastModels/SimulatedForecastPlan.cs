using Bondy.Models.Data;
using Bondy.Models.Numerics;

namespace Bondy.Models.Types.ForecastModels;

/// <summary>A forecast that steps from origin to origin, one posterior draw a path.</summary>
internal abstract class SimulatedForecastPlan : ForecastPlan
{
    private readonly long _seed;
    private readonly LossFamily _family;
    private readonly bool _hasProcessRisk;
    private readonly int _longestPath;
    private readonly bool _hasLaterOrigins;

    protected SimulatedForecastPlan(FittedModel fit, Triangle source, PredictConfig config, Triangle? target)
        : base(fit, source, config, target)
    {
        config.Validate();
        _seed = fit.Training.SeedFor(fit.Training.Data);
        _family = fit.Training.Options<ForecastOptions>().LossFamily;
        _hasProcessRisk = config.HasProcessRisk;
        Series = new LossRatioSeries(fit.Training, fit.Report.RecencyDecay, new NoticeLog());
        Draws = fit.Draws;
        var lastFitted = Series.Ratios.Count > 0 ? Series.Ratios[^1].Index : 0;
        _longestPath = Math.Max(1, Target.Cells.Max(cell => Place(cell.Period)) - lastFitted);
        var lastOrigin = fit.Training.Data.Origins.Max(origin => origin.Period.End);
        _hasLaterOrigins = source.Cells.Any(cell =>
            cell.Period.End > lastOrigin && cell.Values[fit.Training.Data.Field].Mean is not null
        );
    }

    /// <summary>The keys are part of the stored format, and lie apart from those of every other stream.</summary>
    protected enum Use
    {
        Start = -30,
        Level = -31,
        Noise = -32,
    }

    public override long Effort => Size() * _longestPath;

    protected override string Meaning => "Each cell holds its period's ultimate loss, whatever its evaluation date.";

    protected LossRatioSeries Series { get; }

    protected Posterior Draws { get; }

    protected sealed override double[] Losses(int slice, Period period, double premium, NoticeLog notices)
    {
        if (_hasLaterOrigins)
        {
            notices.Add(
                "later_origins_unused",
                "The triangle has origins later than the fitted ones, and the forecast does not use them. "
                    + "Fit the model again to take them in."
            );
        }

        if (premium == 0)
        {
            return new double[Draws.Count];
        }

        return Array.ConvertAll(Ratios(slice, Place(period), premium, notices), ratio => ratio * premium);
    }

    /// <summary>The loss ratio of a period on the grid, draw by draw.</summary>
    protected abstract double[] Ratios(int slice, int index, double premium, NoticeLog notices);

    /// <summary>Each period has its own stream, so its draws do not depend on which others are asked for.</summary>
    protected RandomSource Stream(Use use, int index, int slice = 0) => new(_seed, (long)use, index, slice);

    protected int Place(Period period)
    {
        if (
            Series.Grid.IndexOf(period) is not { } index
            || index < 0
            || index >= Series.Length + LossRatioSeries.MostPeriods
        )
        {
            throw InputException.Option(
                "target_triangle",
                $"has the period {period}. Give periods as long as the first origin, {Series.Grid.First}, and in step "
                    + $"with it, from that origin to {LossRatioSeries.MostPeriods} periods after the last."
            );
        }

        return index;
    }

    /// <summary>Replaces each mean by a draw around it, unless process risk is off.</summary>
    protected void AddNoise(double[] means, double[] variances, int slice, int index)
    {
        if (!_hasProcessRisk)
        {
            return;
        }

        var random = Stream(Use.Noise, index, slice);
        if (_family != LossFamily.Normal)
        {
            ProcessNoise.Add(_family, means, variances, random);
            return;
        }

        // Unlike a developing loss, a normal loss ratio still varies when its mean is zero or less.
        for (var k = 0; k < means.Length; k++)
        {
            means[k] += Math.Sqrt(variances[k]) * random.NextNormal();
        }
    }
}
