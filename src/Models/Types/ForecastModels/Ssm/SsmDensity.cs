using System.Runtime.CompilerServices;
using Bondy.Models.Priors;

namespace Bondy.Models.Types.ForecastModels.Ssm;

/// <summary>
/// SSM's log posterior, up to a constant. The target, then each level in turn, then each true loss ratio is sampled
/// <see cref="Standardised"/>, so that neither noise makes a funnel when it is small. The gradient retraces
/// those steps.
/// </summary>
internal sealed class SsmDensity(SsmShape shape) : ILogDensity
{
    private const int Target = 0;
    private const int Reversion = 1;
    private const int Momentum = 2;
    private const int LatentNoise = 3;
    private const int ObsNoise = 4;
    private const int BaseNoise = 5;

    private readonly NormalPriors _priors = new(shape.Priors);
    private readonly SsmObservations _observations = new(shape);
    private readonly double[] _terms = [.. shape.Priors.Select(prior => prior.Location)];
    private readonly double[] _byTerm = new double[shape.Priors.Length];
    private readonly double[] _unused = new double[shape.Names.Count];
    private readonly Level[] _levels = new Level[shape.Periods];
    private readonly double[] _etas = new double[shape.Periods];
    private readonly double[] _byEta = new double[shape.Periods];

    private double _phi;
    private double _gamma;
    private double _latent;

    public int Dimension => shape.Names.Count;

    public void Guess(Span<double> position)
    {
        position.Clear();
        foreach (var (i, term) in shape.Terms.Index())
        {
            position[i] = term == Target ? 0 : shape.Priors[term].Location;
        }
    }

    public void ToNatural(double[] draw)
    {
        Evaluate(draw, _unused);
        for (var i = 0; i < shape.Terms.Length; i++)
        {
            draw[i] = _terms[shape.Terms[i]];
        }

        _etas.CopyTo(draw, shape.Terms.Length);
        _observations.WriteTrueRatios(draw.AsSpan(shape.Terms.Length + shape.Periods));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        var firstLevel = shape.Terms.Length;
        var firstRatio = firstLevel + shape.Periods;
        for (var i = 0; i < firstLevel; i++)
        {
            _terms[shape.Terms[i]] = position[i];
        }

        var reverts = shape.Options.IncludeMeanReversion;
        _phi = reverts ? Autoregression.Phi(_terms[Reversion]) : 1;
        _gamma = shape.Options.IncludeMomentum ? 1 / (1 + Math.Exp(-_terms[Momentum])) : 0;
        _latent = Math.Exp(_terms[LatentNoise]);
        var baseVariance = Math.Exp(2 * _terms[BaseNoise]);
        var obsVariance = Math.Exp(2 * _terms[ObsNoise]);
        _observations.SetVariances(baseVariance, obsVariance);

        // The data gives (1 - φ) · target as the mean of log ratio - φ · log ratio before, with this spread.
        var share = 1 - _phi;
        var lasting = _latent / ((1 - _gamma) * (1 - _gamma));
        var scatter = (baseVariance + (obsVariance * shape.MeanSmallness)) / shape.SquaredLevel;
        var spread = lasting + (share * share * scatter);
        var priorPrecision = 1 / (shape.Priors[Target].Scale * shape.Priors[Target].Scale);
        var dataPrecision = share * share * shape.PairWeight / spread;
        var logs = shape.LogsAfter - (_phi * shape.LogsBefore);
        var dataPrecisionMean = share * logs / spread;
        var target = new Standardised(
            priorPrecision + dataPrecision,
            (priorPrecision * shape.Priors[Target].Location) + dataPrecisionMean,
            reverts ? position[Target] : 0
        );
        _terms[Target] = target.Value;

        var total = _priors.Evaluate(_terms, _byTerm) + target.LogJacobian;
        total += Levels(position[firstLevel..]);
        total += _observations.Evaluate(_etas, position[firstRatio..], _byEta, gradient[firstRatio..]);
        var (byPhi, byGamma) = BackThroughLevels(gradient[firstLevel..]);
        var (byBase, byObs) = _observations.BackToVariances();

        var back = target.Back(_byTerm[Target]);
        var bySpread = -((back.Precision * dataPrecision) + (back.PrecisionMean * dataPrecisionMean)) / spread;
        var byScatter = bySpread * share * share / shape.SquaredLevel;
        byPhi -= back.Precision * 2 * share * shape.PairWeight / spread;
        byPhi -= back.PrecisionMean * (logs + (share * shape.LogsBefore)) / spread;
        byPhi -= bySpread * 2 * share * scatter;
        byGamma += bySpread * 2 * lasting / (1 - _gamma);

        _byTerm[Target] = back.Distance;
        _byTerm[Reversion] += byPhi * (1 - (_phi * _phi)) / 2;
        _byTerm[Momentum] += byGamma * _gamma * (1 - _gamma);
        _byTerm[LatentNoise] += bySpread * lasting;
        _byTerm[ObsNoise] += 2 * obsVariance * (byObs + (byScatter * shape.MeanSmallness));
        _byTerm[BaseNoise] += 2 * baseVariance * (byBase + byScatter);
        for (var i = 0; i < firstLevel; i++)
        {
            gradient[i] = _byTerm[shape.Terms[i]];
        }

        return total;
    }

    /// <summary>Works out the levels in order, and returns their log prior with the Jacobian.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Levels(ReadOnlySpan<double> distances)
    {
        var total = -0.5 * (_levels.Length - 1) * _terms[LatentNoise];
        var expected = shape.Start.Location;
        var precision = 1 / (shape.Start.Scale * shape.Start.Scale);
        var zeta = 0.0;
        for (var i = 0; i < _levels.Length; i++)
        {
            var eta = new Standardised(
                precision + _observations.Precisions[i],
                (precision * expected) + (_observations.Precisions[i] * _observations.LogRatios[i]),
                distances[i]
            );
            var shock = eta.Value - expected;

            // The starting level is no shock, and so gives no momentum.
            var carried = i == 0 ? 0 : zeta + shock;
            _levels[i] = new Level(eta, expected, precision, carried);
            _etas[i] = eta.Value;
            total += eta.LogJacobian - (0.5 * precision * shock * shock);
            zeta = _gamma * carried;
            expected = ((1 - _phi) * _terms[Target]) + (_phi * eta.Value) + zeta;
            precision = 1 / _latent;
        }

        return total;
    }

    /// <summary>Fills the levels' gradient, and adds to the target's and the latent noise's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PersistenceSlopes BackThroughLevels(Span<double> gradient)
    {
        var byPhi = 0.0;
        var byGamma = 0.0;
        var byNextExpected = 0.0;
        var byNextCarried = 0.0;
        for (var i = _levels.Length - 1; i >= 0; i--)
        {
            var (eta, expected, precision, carried) = _levels[i];
            var shock = eta.Value - expected;
            var byZeta = byNextExpected + byNextCarried;
            var byCarried = i == 0 ? 0 : byZeta * _gamma;
            var byShock = byCarried - (precision * shock);
            var back = eta.Back(_byEta[i] + (byNextExpected * _phi) + byShock);
            gradient[i] = back.Distance;
            _observations.ByPrecision[i] = back.Precision + (back.PrecisionMean * _observations.LogRatios[i]);
            _byTerm[Target] += byNextExpected * (1 - _phi);
            byPhi += byNextExpected * (eta.Value - _terms[Target]);
            byGamma += byZeta * carried;
            if (i > 0)
            {
                var byPrecision = back.Precision + (back.PrecisionMean * expected) - (0.5 * shock * shock);
                _byTerm[LatentNoise] -= 0.5 + (byPrecision * precision);
            }

            byNextExpected = (back.PrecisionMean * precision) - byShock;
            byNextCarried = byCarried;
        }

        return new PersistenceSlopes(byPhi, byGamma);
    }

    /// <param name="Expected">Its mean given the levels before, about which it has this precision.</param>
    /// <param name="Carried">ζ before, plus its shock.</param>
    private readonly record struct Level(Standardised Eta, double Expected, double Precision, double Carried);

    private readonly record struct PersistenceSlopes(double Phi, double Gamma);
}
