using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.Factors;

/// <summary>The methods that lean on premium: Cape Cod, Bornhuetter-Ferguson and Benktander.</summary>
internal sealed class PremiumEstimates
{
    private const string NoPremium = "No origin that it can project has a positive earned_premium.";

    private readonly List<Exposure?> _origins;
    private readonly double? _statedRatio;
    private readonly double _capeCodRatio;

    public PremiumEstimates(Segment segment, SelectedFactors factors, SegmentAssumptions assumptions)
    {
        var newest = segment.Origins[^1].Period.End;
        _statedRatio = assumptions.Expected?.LossRatio;
        _origins = [.. segment.Origins.Select(Read)];
        var known = _origins.OfType<Exposure>().ToList();
        _capeCodRatio =
            known.Sum(origin => origin.Latest * origin.Trend)
            / known.Sum(origin => origin.Premium * origin.OnLevel / origin.Factor);

        Exposure? Read(SegmentOrigin origin)
        {
            var latest = factors.History.Origins.GetValueOrDefault(origin.Period)?.Latest;
            if (
                origin.Premium is not (> 0 and var premium)
                || origin.EarnedShare <= 0
                || latest is not { } cell
                || factors.Pattern.ToUltimate(cell.Lag) is not { } factor
            )
            {
                return null;
            }

            var own = assumptions.Origins?.GetValueOrDefault(origin.Name);
            var years = Months.Between(origin.Period.End, newest) / 12;
            return new Exposure(origin, premium / origin.EarnedShare, cell.Loss, factor)
            {
                Trend = Math.Pow(1 + (assumptions.Expected?.Trend ?? 0), years),
                OnLevel = own?.OnLevelFactor ?? 1,
                OwnRatio = own?.ExpectedLossRatio,
            };
        }
    }

    public Estimate CapeCod() => Run(origin => origin.AtOwnLevel(_capeCodRatio), credits: 1);

    public Estimate BornhuetterFerguson() => WithExpected(credits: 1);

    public Estimate Benktander() => WithExpected(credits: 2);

    private Estimate WithExpected(int credits)
    {
        var estimate = Run(origin => origin.OwnRatio ?? origin.AtOwnLevel(_statedRatio ?? _capeCodRatio), credits);
        var borrows = _statedRatio is null && _origins.Exists(origin => origin is { OwnRatio: null });
        return borrows
            ? estimate with
            {
                Note = $"With no expected loss ratio given, it takes Cape Cod's {100 * _capeCodRatio:0.0}%.",
            }
            : estimate;
    }

    /// <param name="credits">How often the ultimate is put back in as the expected loss.</param>
    private Estimate Run(Func<Exposure, double> lossRatio, int credits)
    {
        if (_origins.TrueForAll(origin => origin is null))
        {
            return Estimate.Lacking(NoPremium);
        }

        return new Estimate(_origins.ConvertAll(origin => origin is null ? new MethodFigures() : Figures(origin)));

        MethodFigures Figures(Exposure origin)
        {
            var ultimate = origin.Premium * lossRatio(origin);
            for (var credit = 0; credit < credits; credit++)
            {
                ultimate = origin.Latest + (ultimate * (1 - (1 / origin.Factor)));
            }

            return new MethodFigures
            {
                Ultimate = origin.Origin.Incurred(ultimate),
                FactorToUltimate = origin.Factor,
                ExpectedLossRatio = lossRatio(origin),
            };
        }
    }

    /// <param name="Premium">The whole period's, as the factor leads to the whole period's losses.</param>
    private sealed record Exposure(SegmentOrigin Origin, double Premium, double Latest, double Factor)
    {
        /// <summary>Brings its losses to the newest origin's cost level.</summary>
        public double Trend { get; init; }

        public double OnLevel { get; init; }

        public double? OwnRatio { get; init; }

        public double AtOwnLevel(double currentRatio) => currentRatio * OnLevel / Trend;
    }
}
