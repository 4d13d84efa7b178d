using System.Runtime.CompilerServices;
using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Numerics;
using Bondy.Models.Priors;

namespace Bondy.Models.Types.DevelopmentModels.ChainLadder;

/// <param name="Observed">The link's observed log factor.</param>
/// <param name="Information">That figure's precision when the variance term is 1.</param>
internal readonly record struct LinkEvidence(double Observed, double Information, double Age);

/// <param name="Credibility">The share of its precision that comes from the data.</param>
internal readonly record struct LinkApproximation(double Centre, double Spread, double Credibility);

/// <summary>
/// What ChainLadder's chains share. The parameters are the log factors, the variance's intercept and slope, and each
/// link's noise. A log factor's spread follows the variance, which makes a funnel, so each is sampled as its standard
/// score under a normal approximation to its distribution given that variance.
/// </summary>
internal sealed class ChainLadderShape
{
    public ChainLadderShape(Training training, List<Link> links, IReadOnlyList<Step> steps, NormalPrior[] priors)
    {
        var groups = steps.GroupBy(step => step.Lags).OrderBy(group => group.Key).ToList();
        var shares = new LinkShares(training);
        Priors = priors;
        Ages = groups.ConvertAll(group => new AgeRange(training.Age(group.Key.From), training.Age(group.Key.To)));
        Shares =
        [
            .. groups.Select(group =>
                links
                    .Select((link, i) => new LinkShare(i, shares.Of(link, group.Key.From, group.Key.To)))
                    .Where(share => share.Share > 0)
                    .DefaultIfEmpty()
                    .ToArray()
            ),
        ];
        Likelihood = Likelihood.Of(
            training.Config.LossFamily,
            groups.ConvertAll(group =>
                group
                    .Select(step => new Outcome(step.From.Loss, step.To.Loss, 1 / step.From.Loss, step.Weight))
                    .ToArray()
            )
        );
        Links =
        [
            .. links.Select(link =>
                Evidence(link, groups.Find(group => link.Matches(group.First()))?.ToList() ?? [], training)
            ),
        ];
        InterceptGuess = groups
            .Where(group => group.Count() > 1)
            .SelectMany(group => ImpliedIntercepts([.. group], priors[SlopeIndex].Location, training))
            .Where(double.IsFinite)
            .DefaultIfEmpty(priors[InterceptIndex].Location)
            .Average();
    }

    public NormalPrior[] Priors { get; }

    /// <summary>Null when the log factors' priors are independent.</summary>
    public FactorCorrelations? Correlations { get; init; }

    public List<AgeRange> Ages { get; }

    /// <summary>For each group of steps, the links that it overlaps.</summary>
    public LinkShare[][] Shares { get; }

    public Likelihood Likelihood { get; }

    public LinkEvidence[] Links { get; }

    public int InterceptIndex => Links.Length;

    public int SlopeIndex => Links.Length + 1;

    public int FirstNoiseIndex => Links.Length + 2;

    public bool HasNoise => Priors.Length > FirstNoiseIndex;

    public double InterceptGuess { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LinkApproximation Approximate(ReadOnlySpan<double> position, int link)
    {
        var prior = Priors[link];
        var (observed, information, age) = Links[link];
        var noise = HasNoise ? position[FirstNoiseIndex + link] : 0;
        var logVariance = position[InterceptIndex] + (position[SlopeIndex] * age) + noise;
        var fromData = information * Math.Exp(-logVariance);
        var variance = 1 / (fromData + (1 / (prior.Scale * prior.Scale)));
        var credibility = fromData * variance;
        var centre = prior.Location + (credibility * (observed - prior.Location));
        return new LinkApproximation(centre, Math.Sqrt(variance), credibility);
    }

    /// <summary>Turns one draw's standard scores into log factors.</summary>
    public void ToNatural(double[] position)
    {
        for (var link = 0; link < Links.Length; link++)
        {
            var (centre, spread, _) = Approximate(position, link);
            position[link] = centre + (spread * position[link]);
        }
    }

    private static LinkEvidence Evidence(Link link, List<Step> steps, Training training)
    {
        var before = steps.Sum(step => step.Weight * step.From.Loss);
        var after = steps.Sum(step => step.Weight * step.To.Loss);
        var information = after * after / before * 12 / (link.To - link.From);
        return after > 0 ? new LinkEvidence(Math.Log(after / before), information, training.Age(link.To)) : default;
    }

    /// <summary>The variance's intercept that each step's departure from its group's factor suggests.</summary>
    private static IEnumerable<double> ImpliedIntercepts(List<Step> steps, double slope, Training training)
    {
        var factor = steps.VolumeWeighted();
        return steps.Select(step =>
            Math.Log(step.From.Loss * Math.Pow(step.Ratio - factor, 2)) - (slope * training.Age(step.To.Lag))
        );
    }
}
