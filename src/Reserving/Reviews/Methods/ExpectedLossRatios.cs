using Bondy.Models.Classical.Formulas;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Factors;

namespace Bondy.Reserving.Reviews.Methods;

/// <summary>Each origin's expected loss ratio: its own, or else the segment's, or else Cape Cod's.</summary>
internal sealed class ExpectedLossRatios
{
    private readonly MethodInputs _inputs;
    private readonly SelectedFactors _factors;
    private readonly double? _capeCod;

    /// <param name="factors">Those that Cape Cod's ratio rests on.</param>
    public ExpectedLossRatios(MethodInputs inputs, SelectedFactors factors)
    {
        _inputs = inputs;
        _factors = factors;
        var losses = new List<double>();
        var used = new List<double>();
        foreach (var origin in inputs.Segment.Origins)
        {
            if (Premium(origin) is { } premium && factors.Developed(origin) is { } loss)
            {
                losses.Add(loss.Latest.Loss * Trend(origin));
                used.Add(premium * OnLevel(origin) / loss.FactorOfIncurred(origin));
            }
        }

        double[] weights = [.. losses.Select(_ => 1)];
        _capeCod = losses.Count > 0 ? CapeCodFormulas.LossRatio([.. losses], [.. used], weights) : null;
    }

    /// <summary>Null unless some origin takes Cape Cod's ratio for want of another.</summary>
    public string? Note =>
        Stated is null && _capeCod is { } ratio && _inputs.Segment.Origins.Any(Borrows)
            ? $"With no expected loss ratio given, it takes Cape Cod's {100 * ratio:0.0}%."
            : null;

    private double? Stated => _inputs.Assumptions.Expected?.LossRatio;

    public double? Of(SegmentOrigin origin) =>
        Judged(origin)?.ExpectedLossRatio ?? AtOwnLevel(Stated ?? _capeCod, origin);

    public double? OfCapeCod(SegmentOrigin origin) => AtOwnLevel(_capeCod, origin);

    /// <summary>The latest loss, plus the part of the losses expected on earned premium that has yet to develop.</summary>
    /// <param name="iterations">How often the ultimate is put back in as the expected loss.</param>
    public Estimate Credit(Func<SegmentOrigin, double?> lossRatio, int iterations)
    {
        return _capeCod is null
            ? Estimate.Lacking("No origin that it can project has a positive earned_premium.")
            : new Estimate([.. _inputs.Segment.Origins.Select(Figures)]);

        MethodFigures Figures(SegmentOrigin origin)
        {
            if (Premium(origin) * lossRatio(origin) is not { } ultimate || _factors.Developed(origin) is not { } loss)
            {
                return new MethodFigures();
            }

            for (var iteration = 0; iteration < iterations; iteration++)
            {
                ultimate = CapeCodFormulas.BornhuetterFerguson(
                    loss.Latest.Loss,
                    ultimate,
                    loss.FactorOfIncurred(origin)
                );
            }

            return new MethodFigures
            {
                Ultimate = ultimate,
                FactorToUltimate = loss.Factor,
                DevelopedShare = 1 / loss.FactorOfIncurred(origin),
                ExpectedLossRatio = lossRatio(origin),
            };
        }
    }

    private static double? Premium(SegmentOrigin origin) =>
        origin is { Premium: > 0, EarnedShare: > 0 } ? origin.Premium : null;

    private bool Borrows(SegmentOrigin origin) =>
        Premium(origin) is not null
        && _factors.Developed(origin) is not null
        && Judged(origin)?.ExpectedLossRatio is null;

    private OriginJudgement? Judged(SegmentOrigin origin) =>
        _inputs.Assumptions.Origins?.GetValueOrDefault(origin.Name);

    private double OnLevel(SegmentOrigin origin) => Judged(origin)?.OnLevelFactor ?? 1;

    /// <summary>Brings its losses to the newest origin's cost level.</summary>
    private double Trend(SegmentOrigin origin)
    {
        var years = Months.Between(origin.Period.End, _inputs.Segment.Origins[^1].Period.End) / 12;
        return Math.Pow(1 + (_inputs.Assumptions.Expected?.Trend ?? 0), years);
    }

    private double? AtOwnLevel(double? newestRatio, SegmentOrigin origin) =>
        newestRatio * OnLevel(origin) / Trend(origin);
}
