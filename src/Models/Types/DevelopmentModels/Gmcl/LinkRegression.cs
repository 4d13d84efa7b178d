using Bondy.Models.Numerics;

namespace Bondy.Models.Types.DevelopmentModels.Gmcl;

/// <summary>
/// The least-squares line through the origin of one link's steps. It only guides the sampler's coordinates, so a poor
/// approximation costs time and never accuracy.
/// </summary>
internal sealed class LinkRegression
{
    // Once sigma passes the losses, a skewed family's mean follows a power of it, with a spread that stops growing.
    private const double RisesFrom = 0.25;
    private const double LeastPrecisionAStep = 2.5;
    private const double SkewOfOneStep = -1;

    private const double NoSkew = 0.01;
    private const double LeastFreedom = 0.5;

    public LinkRegression(Outcome[] steps, LossFamily family)
    {
        var weight = steps.Sum(step => step.Weight);
        var squares = steps.Sum(step => step.Weight * step.Volume);

        // By the excess over 1, which is exactly zero at a lag where nothing moves.
        var excess = steps.Sum(step => step.Weight * step.Volume * step.Excess) / squares;
        if (excess is not > -1)
        {
            return;
        }

        var reach = steps.Sum(step => step.Weight * step.Previous) / squares;
        LogFactor = Math.Log(1 + excess);
        Information = squares * (1 + excess) * (1 + excess);
        LeastPrecision = family == LossFamily.Normal ? 0 : LeastPrecisionAStep * weight;
        Rise = RisesFrom * weight / Information;
        Power = family switch
        {
            LossFamily.Gamma => 1,
            LossFamily.InverseGaussian => 2.0 / 3,
            LossFamily.Lognormal => 0.5,
            _ => 0,
        };
        FactorSkew = SkewOfOneStep / steps.Length;
        FactorByIntercept = -reach / (1 + excess);
        if (steps.Length == 1)
        {
            return;
        }

        InterceptInformation = steps.Sum(step => step.Weight * Math.Pow(1 - (reach * step.Previous), 2));
        InterceptPrecisionMean = steps.Sum(step => step.Weight * Miss(step));
        var scatter = steps.Sum(step => step.Weight * Math.Pow(Miss(step), 2));
        var freedom = Math.Max(LeastFreedom, weight - 1);
        if (scatter > 0)
        {
            LogSigma = 0.5 * Math.Log(scatter / freedom);
            SigmaPrecision = 2 * freedom;
            SigmaSkew = 1 / Math.Sqrt(SigmaPrecision);
        }
        else
        {
            ByLogSigma = Math.Min(0, 1 - weight);
        }

        double Miss(Outcome step) => step.Previous * (step.Excess - excess);
    }

    public double LogFactor { get; }

    /// <summary>The log factor's precision when sigma is 1.</summary>
    public double Information { get; }

    public double LeastPrecision { get; }

    /// <summary>The best log factor rises by Power · log(1 + Rise · sigma²) / 2.</summary>
    public double Rise { get; }

    public double Power { get; }

    public double FactorSkew { get; } = NoSkew;

    /// <summary>How far a unit of intercept moves the best log factor.</summary>
    public double FactorByIntercept { get; }

    /// <summary>The precision that these steps give the intercept when sigma is 1.</summary>
    public double InterceptInformation { get; }

    /// <summary>That precision times the intercept that they suggest.</summary>
    public double InterceptPrecisionMean { get; }

    /// <summary>The log of the scatter about the line.</summary>
    public double LogSigma { get; }

    public double SigmaPrecision { get; }

    /// <summary>With no scatter, the log likelihood is a straight line in the log sigma. This is its slope.</summary>
    public double ByLogSigma { get; }

    public double SigmaSkew { get; } = NoSkew;
}
