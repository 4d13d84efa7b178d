using Bondy.Models.Data;

namespace Bondy.Models.Predicting;

/// <summary>One model's part of the way to ultimate. A path has one leg, or a body's and then a tail's.</summary>
internal sealed class Leg
{
    // Enough draws to see how fast development dies away.
    private const int OutlineDraws = 32;

    /// <param name="attachmentLag">Where the next leg takes over, if there is one.</param>
    public Leg(FittedModel fit, LossData source, double? attachmentLag = null)
    {
        Fit = fit;
        Source = source;
        AttachmentLag = attachmentLag;
        Outline = fit.Develop(fit.Draws.Thinned(OutlineDraws));
        Streams = new RandomStreams(fit, source);
        var own = fit.Training.IsFirstProjection ? null : fit.Training.Data.CommonestStep();
        Step = own ?? source.CommonestStep() ?? fit.Training.Data.CommonestStep() ?? source.PeriodLength();
    }

    public FittedModel Fit { get; }

    /// <summary>The data that the paths start from.</summary>
    public LossData Source { get; }

    public double? AttachmentLag { get; }

    /// <summary>The development of a few draws, for planning.</summary>
    public Development Outline { get; }

    public RandomStreams Streams { get; init; }

    /// <summary>The step that process risk belongs to.</summary>
    public Resolution Step { get; }

    /// <summary>Infinite for a tail model.</summary>
    public double EndLag => Math.Min(AttachmentLag ?? double.PositiveInfinity, Outline.LastLag);
}
