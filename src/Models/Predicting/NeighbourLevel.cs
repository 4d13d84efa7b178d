using Bondy.Models.Data;

namespace Bondy.Models.Predicting;

/// <param name="Expected">Null when no neighbour has a loss.</param>
/// <param name="LogVariance">Of an origin's level about it, before any of its losses are known.</param>
internal readonly record struct Level(double? Expected, double LogVariance);

/// <summary>The loss that finished origins suggest for a young one at a lag, and how well they foretold each other.</summary>
/// <param name="neighbours">In order of period.</param>
internal sealed class NeighbourLevel(Leg leg, LossData data, List<KnownLosses> neighbours, double lag)
{
    // Judgement: with too few neighbours to measure it, a level is taken to be good to about a half.
    private const double UnmeasuredLogVariance = 0.25;
    private const int FewestErrors = 2;

    // Without premiums growth looks like a change of level, so the book's own record may choose a shorter memory.
    private static readonly double[] Decays = [PremiumCredibility.NeighbourDecay, 0.5, 0.25, 0.05];

    public static Level Unknown => new(null, UnmeasuredLogVariance);

    /// <param name="emerged">The share of its loss at the lag that the origin should have by now.</param>
    public Level Of(Origin origin, double emerged, bool onPremium)
    {
        var usable = neighbours.FindAll(known => !onPremium || known.Origin.WholePremium > 0);
        var fromUltimates = usable.ConvertAll(known => Weigh(known, FromUltimate(known.Origin)));
        var decay = onPremium ? Decays[0] : Decays.MinBy(trial => Errors(fromUltimates, trial).Sum());

        // On premium it is the level that premium weighting will use, which counts the origin itself.
        var seen = usable.Select(known => Weigh(known, known.At(lag) ?? FromUltimate(known.Origin)));
        var own = new Experience(origin.Year, Math.Max(origin.LatestKnown.Loss, 0), emerged * Size(origin));
        var expected = Size(origin) * Ratio(onPremium ? seen.Append(own) : fromUltimates, origin.Year, decay);

        var errors = Errors(fromUltimates, decay);
        var measured = errors.Count > 0 ? errors.Average() : 0;
        var logVariance = errors.Count < FewestErrors ? Math.Max(measured, UnmeasuredLogVariance) : measured;
        return expected > 0 && double.IsFinite(expected)
            ? new Level(leg.Outline.WithPlan(origin, lag, expected), logVariance)
            : Unknown;

        double Size(Origin of) => onPremium ? of.Premium : of.Period.LengthInMonths;

        Experience Weigh(KnownLosses known, double loss) =>
            new(known.Year, Math.Max(loss, leg.Outline.LeastLoss(data, known.Origin, lag)), Size(known.Origin));

        // The loss from which this origin's pattern would lead to the neighbour's ultimate.
        double FromUltimate(Origin neighbour)
        {
            var latest = neighbour.LatestKnown;
            var rest = leg.Outline.TypicalFactor(new Stretch(neighbour.Year, latest.Lag, double.PositiveInfinity));
            return latest.Loss
                * rest
                / leg.Outline.TypicalFactor(new Stretch(origin.Year, lag, double.PositiveInfinity));
        }
    }

    private static double Ratio(IEnumerable<Experience> origins, double year, double decay)
    {
        var losses = 0.0;
        var sizes = 0.0;
        foreach (var origin in origins)
        {
            var weight = Math.Pow(decay, Math.Abs(origin.Year - year));
            losses += weight * origin.Loss;
            sizes += weight * origin.Size;
        }

        return losses / sizes;
    }

    /// <summary>
    /// Each origin's squared error when foretold by those before it. It is relative to the mean of the two figures,
    /// which is near the log error, and is finite for a loss of zero.
    /// </summary>
    private static List<double> Errors(List<Experience> origins, double decay) =>
        [
            .. origins
                .Select(
                    (origin, count) =>
                        (origin.Loss, Foretold: origin.Size * Ratio(origins.Take(count), origin.Year, decay))
                )
                .Select(pair => Math.Pow(2 * (pair.Loss - pair.Foretold) / (pair.Loss + pair.Foretold), 2))
                .Where(double.IsFinite),
        ];

    private readonly record struct Experience(double Year, double Loss, double Size);
}
