using System.Runtime.CompilerServices;

namespace Bondy.Models.Priors;

/// <summary>A normal prior for each parameter. One may be correlated with the parameter after it.</summary>
internal sealed class NormalPriors(IReadOnlyList<NormalPrior> priors)
{
    private readonly Conditional[] _priors =
    [
        .. priors.Select(
            (prior, i) =>
                new Conditional(
                    prior.Location,
                    Precision: 1 / ConditionalVariance(prior),
                    Slope: prior.Correlation == 0 ? 0 : prior.Correlation * prior.Scale / priors[i + 1].Scale
                )
        ),
    ];

    private readonly double _constant = -0.5 * priors.Sum(prior => Math.Log(2 * Math.PI * ConditionalVariance(prior)));

    /// <summary>Overwrites the gradient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        var squares = 0.0;
        var nextOffset = 0.0;
        for (var i = _priors.Length - 1; i >= 0; i--)
        {
            var (location, precision, slope) = _priors[i];
            var offset = position[i] - location;
            var distance = (slope * nextOffset) - offset;
            var derivative = distance * precision;
            gradient[i] = derivative;
            squares += distance * derivative;
            if (slope != 0)
            {
                gradient[i + 1] -= slope * gradient[i];
            }

            nextOffset = offset;
        }

        return _constant - (0.5 * squares);
    }

    private static double ConditionalVariance(NormalPrior prior) =>
        prior.Scale * prior.Scale * (1 - (prior.Correlation * prior.Correlation));

    /// <summary>A parameter's distribution given the next one.</summary>
    private readonly record struct Conditional(double Location, double Precision, double Slope);
}
