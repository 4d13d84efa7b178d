using System.Runtime.CompilerServices;

namespace Bondy.Models;

/// <summary>Independent normal priors, one for each parameter.</summary>
internal sealed class NormalPriors(IReadOnlyList<NormalPrior> priors)
{
    private readonly (double Location, double Precision)[] _priors = [.. priors.Select(prior => (prior.Location, 1 / (prior.Scale * prior.Scale)))];
    private readonly double _constant = -priors.Sum(prior => Math.Log(prior.Scale * Math.Sqrt(2 * Math.PI)));

    /// <summary>Overwrites the gradient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        var squares = 0.0;
        for (var i = 0; i < _priors.Length; i++)
        {
            var distance = _priors[i].Location - position[i];
            squares += distance * (gradient[i] = distance * _priors[i].Precision);
        }

        return _constant - (0.5 * squares);
    }
}
