using Bondy.Models.Data;
using Bondy.Models.Numerics;
using Bondy.Models.Priors;

namespace Bondy.Models.Types.DevelopmentModels.Gmcl;

/// <summary>Steps of one loss that share a mean factor and a variance.</summary>
/// <param name="Shares">The links that they overlap, counted through both losses.</param>
/// <param name="ByIntercept">What the intercept adds to their factor, for each unit of it.</param>
internal sealed record GmclGroup(int Loss, LinkShare[] Shares, double ByIntercept);

/// <summary>
/// What GMCL's chains share. The parameters are both losses' log factors, then their log sigmas, the inverse
/// hyperbolic tangent of each correlation, and the intercepts.
/// </summary>
internal sealed class GmclShape
{
    /// <param name="steps">Those of each loss.</param>
    /// <param name="unit">What the losses are divided by.</param>
    public GmclShape(GmclOptions options, PriorSet priors, List<Link> links, IReadOnlyList<Step>[] steps, double unit)
    {
        Links = links.Count;
        IsGeneral = options.IsGeneral;
        HasIntercepts = options.IncludeIntercepts;
        FactorPriors = priors.NormalList("ata", links.Count);
        SigmaPrior = priors.Normal(GmclModel.LogSigma);
        InterceptPrior = priors.Normal(GmclModel.Intercept);
        SigmaShape = priors[GmclModel.SigmaShape];
        AtaShape = priors[GmclModel.AtaShape];
        Regressions =
        [
            .. steps.SelectMany(own =>
                links.Select(link => new LinkRegression(
                    [.. own.Where(link.Matches).Select(Scaled)],
                    options.LossFamily
                ))
            ),
        ];

        // An intercept gives each step a factor of its own.
        List<Outcome[]> outcomes = [];
        foreach (var (loss, own) in steps.Index())
        {
            var byLags = own.GroupBy(step => step.Lags);
            foreach (var group in byLags.SelectMany(all => all.Chunk(HasIntercepts ? 1 : own.Count)))
            {
                var (from, to) = group[0].Lags;
                var shares = links
                    .Select((link, i) => new LinkShare((loss * Links) + i, link.Share(from, to)))
                    .Where(share => share.Share > 0)
                    .DefaultIfEmpty(new LinkShare(loss * Links, Link.SameLag))
                    .ToArray();
                Groups.Add(new GmclGroup(loss, shares, shares.Sum(share => share.Share) * unit / group[0].From.Loss));
                outcomes.Add(Array.ConvertAll(group, Scaled));
            }
        }

        Likelihood = Likelihood.Of(options.LossFamily, outcomes);

        Outcome Scaled(Step step) => new(step.From.Loss / unit, step.To.Loss / unit, 1, step.Weight);
    }

    /// <summary>The number for each loss.</summary>
    public int Links { get; }

    public bool IsGeneral { get; }

    public bool HasIntercepts { get; }

    public NormalPrior[] FactorPriors { get; }

    public NormalPrior SigmaPrior { get; }

    public NormalPrior InterceptPrior { get; }

    public double SigmaShape { get; }

    public double AtaShape { get; }

    /// <summary>One for each log factor.</summary>
    public LinkRegression[] Regressions { get; }

    public List<GmclGroup> Groups { get; } = [];

    public Likelihood Likelihood { get; }

    public int FirstSigmaIndex => 2 * Links;

    public int SigmaCorrelationIndex => 4 * Links;

    public int AtaCorrelationIndex => SigmaCorrelationIndex + 1;

    public int FirstInterceptIndex => AtaCorrelationIndex + (IsGeneral ? 1 : 0);

    public int Dimension => FirstInterceptIndex + (HasIntercepts ? 2 : 0);
}
