using Bondy.Models.Classical.Formulas;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Factors;

namespace Bondy.Reserving.Reviews.Methods;

/// <summary>Each origin's expected loss ratio: the plan's, or else Cape Cod's.</summary>
internal sealed class ExpectedLossRatios
{
    private readonly MethodInputs _inputs;
    private readonly SelectedFactors _factors;
    private readonly OriginPlans _plans;
    private readonly double? _capeCod;

    /// <param name="factors">Those that Cape Cod's ratio rests on.</param>
    public ExpectedLossRatios(MethodInputs inputs, SelectedFactors factors)
    {
        _inputs = inputs;
        _factors = factors;
        _plans = new OriginPlans(inputs.Segment, inputs.Assumptions);
        var losses = new List<double>();
        var used = new List<double>();
        foreach (var origin in inputs.Segment.Origins)
        {
            if (Premium(origin) is { } premium && factors.Developed(origin) is { } loss)
            {
                losses.Add(loss.Latest.Loss * _plans.Trend(origin));
                used.Add(premium * _plans.OnLevel(origin) / loss.FactorOfIncurred(origin));
            }
        }

        double[] weights = [.. losses.Select(_ => 1)];
        _capeCod = losses.Count > 0 ? CapeCodFormulas.LossRatio([.. losses], [.. used], weights) : null;
    }

    /// <summary>Null unless some origin takes Cape Cod's ratio for want of another.</summary>
    public string? Note =>
        _capeCod is { } ratio && _inputs.Segment.Origins.Any(Borrows)
            ? $"With no expected loss ratio given, it takes Cape Cod's {100 * ratio:0.0}%."
            : null;

    public double? Of(SegmentOrigin origin) => _plans.LossRatio(origin) ?? OfCapeCod(origin);

    public double? OfCapeCod(SegmentOrigin origin) => _plans.AtOwnLevel(_capeCod, origin);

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
        Premium(origin) is not null && _factors.Developed(origin) is not null && _plans.LossRatio(origin) is null;
}
