using Bondy.Models.Data;
using Bondy.Models.Priors;

namespace Bondy.Models.Predicting;

/// <summary>How premium weighting changes what develops on one path.</summary>
/// <param name="Offset">Added to the loss to get the amount that develops.</param>
/// <param name="Floor">Set for a path that develops even from nothing: the least that its loss can be.</param>
internal readonly record struct PathStart(double Offset, double? Floor)
{
    /// <summary>The loss that its neighbours suggest, for a model that weights each draw in its own way.</summary>
    public double Expected { get; init; }

    /// <summary>What a premium weight of 1 would add to its loss.</summary>
    public double Shortfall { get; init; }

    /// <summary>How little the book's own history has to say: 0 for a full one, 1 for an empty one.</summary>
    public double Sparsity { get; init; }

    /// <summary>
    /// For a young origin, its mean loss at the lag where its model takes it on. <see cref="Expected"/> is at that lag.
    /// </summary>
    public double? Reached { get; init; }

    public bool IsYoung => Reached is not null;

    /// <summary>A young origin's start, in the same book, if there is one.</summary>
    public PathStart Or(YoungPath? young) => young is null ? this : young.Start with { Sparsity = Sparsity };
}

/// <summary>
/// An origin that is far from its neighbours' loss ratio at the same age tends not to stay so. Its development is
/// therefore applied to a blend of its own loss and the loss that its premium suggests, as in Benktander's method.
/// </summary>
internal sealed class PremiumCredibility(LossData data, FittedModel fit)
{
    // The weight that a neighbour keeps for each year of distance: the value that Gluck (1997) suggests.
    public const double NeighbourDecay = 0.75;

    private readonly double _weight = new PriorSet(fit.Report.Priors)[SharedKeys.PremiumWeight];
    private readonly bool _isFirstProjection = fit.Training.IsFirstProjection;
    private readonly ILookup<int, KnownLosses> _neighbours = data
        .Origins.Where(origin => origin.StatedPremium.Mean > 0)
        .Select(origin => new KnownLosses(origin, fit.Training.Excluded))
        .ToLookup(neighbour => neighbour.Origin.Slice);

    public PathStart Start(Origin origin)
    {
        var latest = origin.LatestKnown;
        if (_weight == 0 || origin.StatedPremium.Mean is not > 0 || (_isFirstProjection && latest.Loss <= 0))
        {
            return default;
        }

        var year = origin.Year;
        var losses = 0.0;
        var premiums = 0.0;
        foreach (var neighbour in _neighbours[origin.Slice])
        {
            if (neighbour.At(latest.Lag) is { } loss)
            {
                var share = Math.Pow(NeighbourDecay, Math.Abs(neighbour.Year - year));
                losses += share * loss;
                premiums += share * neighbour.Origin.Premium;
            }
        }

        var offset = losses > 0 ? _weight * ((origin.Premium * losses / premiums) - latest.Loss) : 0;
        var developsFromNothing = !_isFirstProjection && offset > 0 && latest.Loss + offset > 0;
        return new PathStart(offset, developsFromNothing ? Math.Min(latest.Loss, 0) : null);
    }
}
