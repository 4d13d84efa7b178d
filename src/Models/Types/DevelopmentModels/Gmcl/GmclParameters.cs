using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bondy.Models.Types.DevelopmentModels.Gmcl;

/// <summary>
/// GMCL's priors, and the coordinates that it is sampled in. The log sigmas' spread follows their correlation, and
/// those of the intercepts and log factors follow the sigmas. Each would make a funnel, so each is a standard score
/// given the ones before.
/// </summary>
internal sealed class GmclParameters
{
    private readonly GmclShape _shape;
    private readonly LinkLanes[][] _links;
    private readonly ScoredPair[] _sigmas;
    private readonly ScoredPair[] _factors;
    private readonly ScoredNormal[] _intercepts = new ScoredNormal[2];
    private readonly Vector<double>[] _scratch;
    private double _bySigmaAtanh;
    private double _byFactorAtanh;

    public GmclParameters(GmclShape shape)
    {
        _shape = shape;
        _scratch = Lanes.Allocate(shape.Links);
        _links =
        [
            .. shape
                .Regressions.Chunk(shape.Links)
                .Select(own => own.Chunk(Vector<double>.Count).Select(lines => new LinkLanes(lines)).ToArray()),
        ];
        var blocks = shape.FactorPriors.Chunk(Vector<double>.Count).Zip(_links[0], _links[1]).ToList();
        _factors = [.. blocks.Select(block => new ScoredPair(block.First, block.Second.Factor, block.Third.Factor))];
        _sigmas =
        [
            .. blocks.Select(block => new ScoredPair(
                [.. block.First.Select(_ => shape.SigmaPrior)],
                block.Second.Sigma,
                block.Third.Sigma
            )),
        ];
    }

    /// <summary>Fills in the model's own parameters, which may overwrite the position.</summary>
    /// <returns>The log prior, with the Jacobian.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ToNatural(ReadOnlySpan<double> position, Span<double> natural)
    {
        position.CopyTo(natural);
        _bySigmaAtanh = 0;
        _byFactorAtanh = 0;
        var sigmas = new PairCorrelation(natural[_shape.SigmaCorrelationIndex]);
        var factors = new PairCorrelation(_shape.IsGeneral ? natural[_shape.AtaCorrelationIndex] : 0);
        var total = sigmas.LogDensity(_shape.SigmaShape, _shape.Links, ref _bySigmaAtanh);
        total += factors.LogDensity(_shape.AtaShape, _shape.Links, ref _byFactorAtanh);
        total += Place(_sigmas, sigmas, natural[_shape.FirstSigmaIndex..]);
        for (var loss = 0; loss < 2; loss++)
        {
            foreach (var links in _links[loss])
            {
                links.TakeSigmas();
            }

            total += _shape.HasIntercepts ? PlaceIntercept(loss, ref natural[_shape.FirstInterceptIndex + loss]) : 0;
        }

        return total + Place(_factors, factors, natural);
    }

    /// <summary>Turns the likelihood's gradient in the parameters last made into the posterior's in the coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PullBack(Span<double> gradient)
    {
        var bySigmas = gradient[_shape.FirstSigmaIndex..];
        Load(_factors, gradient);
        Load(_sigmas, bySigmas);
        var byFactorAtanh = _byFactorAtanh + PullBack(_factors, gradient);
        for (var loss = 0; loss < 2; loss++)
        {
            var (byPrecisionMean, byPrecision) = _shape.HasIntercepts
                ? PullBackIntercept(loss, ref gradient[_shape.FirstInterceptIndex + loss])
                : default;
            foreach (var links in _links[loss])
            {
                links.PullBack(byPrecisionMean, byPrecision);
            }
        }

        gradient[_shape.SigmaCorrelationIndex] = _bySigmaAtanh + PullBack(_sigmas, bySigmas);
        if (_shape.IsGeneral)
        {
            gradient[_shape.AtaCorrelationIndex] = byFactorAtanh;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Place(ScoredPair[] pairs, PairCorrelation correlation, Span<double> values)
    {
        for (var loss = 0; loss < 2; loss++)
        {
            Read(values, loss);
            for (var i = 0; i < pairs.Length; i++)
            {
                pairs[i][loss].Stretch(_scratch[i]);
            }
        }

        var total = 0.0;
        foreach (var pair in pairs)
        {
            total += pair.Place(correlation);
        }

        for (var loss = 0; loss < 2; loss++)
        {
            for (var i = 0; i < pairs.Length; i++)
            {
                _scratch[i] = pairs[i][loss].Value;
            }

            Write(values, loss);
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(ScoredPair[] pairs, ReadOnlySpan<double> gradient)
    {
        for (var loss = 0; loss < 2; loss++)
        {
            Read(gradient, loss);
            for (var i = 0; i < pairs.Length; i++)
            {
                pairs[i][loss].ByValue = _scratch[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double PullBack(ScoredPair[] pairs, Span<double> gradient)
    {
        var byAtanh = 0.0;
        foreach (var pair in pairs)
        {
            byAtanh += pair.PullBack();
        }

        for (var loss = 0; loss < 2; loss++)
        {
            for (var i = 0; i < pairs.Length; i++)
            {
                _scratch[i] = pairs[i][loss].ByCoordinate;
            }

            Write(gradient, loss);
        }

        return byAtanh;
    }

    private double PlaceIntercept(int loss, ref double value)
    {
        var (location, scale, _) = _shape.InterceptPrior;
        var precision = 1 / (scale * scale);
        var precisionMean = precision * location;
        foreach (var links in _links[loss])
        {
            precision += links.InterceptPrecision;
            precisionMean += links.InterceptPrecisionMean;
        }

        _intercepts[loss].Place(new(precisionMean), new(1 / precision), new(value));
        value = _intercepts[loss].Value[0];
        foreach (var links in _links[loss])
        {
            links.TakeIntercept(value);
        }

        var score = (value - location) / scale;
        return -0.5 * (Math.Log(precision) + (score * score));
    }

    private (double ByPrecisionMean, double ByPrecision) PullBackIntercept(int loss, ref double slope)
    {
        var (location, scale, _) = _shape.InterceptPrior;
        ref var intercept = ref _intercepts[loss];
        var byValue = slope + ((location - intercept.Value[0]) / (scale * scale));
        foreach (var links in _links[loss])
        {
            byValue += links.ByIntercept;
        }

        slope = byValue * intercept.Spread[0];
        return (byValue * intercept.Variance[0], intercept.ByPrecision(new(byValue))[0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Read(ReadOnlySpan<double> values, int loss)
    {
        _scratch[^1] = Vector<double>.Zero;
        values.Slice(loss * _shape.Links, _shape.Links).CopyTo(_scratch.Scalars(_shape.Links));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Write(Span<double> values, int loss) =>
        _scratch.Scalars(_shape.Links).CopyTo(values[(loss * _shape.Links)..]);
}
