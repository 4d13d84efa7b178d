using System.Numerics.Tensors;
using Bondy.Models.Data;
using Bondy.Models.Predicting;

namespace Bondy.Models.Types.DevelopmentModels.MeyersCrc;

/// <summary>Draws each step's end afresh. A stop inside a step goes its share of the way there.</summary>
/// <param name="byFactors">Takes the moves before period end, and the origins that have no level of their own.</param>
/// <param name="places">Each path's place among the fitted origins, if it has one and a loss to develop.</param>
internal sealed class CrossStepper(
    CrossDevelopment development,
    Stepper byFactors,
    IReadOnlyList<Origin> origins,
    int?[] places,
    DrawBlock block
) : Stepper
{
    public override bool IsNoisy => byFactors.IsNoisy;

    public override void Means(Move move, ReadOnlySpan<double> current, Span<double> means)
    {
        if (Place(move) is not { } place)
        {
            byFactors.Means(move, current, means);
            return;
        }

        development.CellMeans(place, origins[move.Path].Premium, EndLag(move), block.First, means);
        TensorPrimitives.Lerp(current, means, Share(move), means);
    }

    public override void Variances(
        Move move,
        ReadOnlySpan<double> current,
        ReadOnlySpan<double> means,
        Span<double> variances
    )
    {
        if (Place(move) is null)
        {
            byFactors.Variances(move, current, means, variances);
            return;
        }

        development.CellVariances(origins[move.Path].Premium, EndLag(move), block.First, variances);
        TensorPrimitives.Multiply(variances, Share(move), variances);
    }

    public override void AddNoise(Move move, Span<double> means, Span<double> variances, RandomSource random) =>
        byFactors.AddNoise(move, means, variances, random);

    public override void Limit(Move move, ReadOnlySpan<double> current, Span<double> next, double minimumRatio)
    {
        if (Place(move) is null)
        {
            byFactors.Limit(move, current, next, minimumRatio);
            return;
        }

        // A path that has drawn zero does not stay there, as it would under factors.
        for (var i = 0; i < next.Length; i++)
        {
            next[i] = Math.Max(next[i], minimumRatio * current[i]);
        }
    }

    public override double? Floor(Move move) => byFactors.Floor(move);

    private int? Place(Move move) =>
        move.Early is null && EndLag(move) > development.FirstLag ? places[move.Path] : null;

    /// <summary>A move that is cut short at a stop keeps the date of its whole step.</summary>
    private double EndLag(Move move) => origins[move.Path].Period.Lag(move.Date);

    private double Share(Move move) =>
        (move.Stretch.ToLag - move.Stretch.FromLag) / (EndLag(move) - move.Stretch.FromLag);
}
