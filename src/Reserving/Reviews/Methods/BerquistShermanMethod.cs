using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Factors;

namespace Bondy.Reserving.Reviews.Methods;

/// <summary>The chain ladder on a history restated to the latest practice (Berquist and Sherman 1977).</summary>
/// <param name="loss">The one that it restates.</param>
internal abstract class BerquistShermanMethod(LossKinds loss, LossKinds needed)
    : ReviewMethod($"{loss.Word()}_berquist_sherman", $"{loss} Berquist-Sherman", new(needed, LinkRatios: true))
{
    public LossKinds Loss { get; } = loss;

    public override FormulaTable Formulas => new ChainLadderMethod(Loss).Formulas;

    /// <summary>The judgements on the loss's link ratios apply to the restated ones.</summary>
    /// <param name="restated">The new losses, by origin and date.</param>
    protected Estimate Develop(MethodInputs inputs, Dictionary<(Period, DateOnly), double> restated, string note)
    {
        if (!restated.Values.All(double.IsFinite))
        {
            return Methods.Estimate.Lacking("The restated losses are too large to be amounts. Check the counts.");
        }

        var history = inputs.FactorsOf(Loss).History.With(inputs.Segment.Triangle, restated);
        var previous = inputs.Previous?.AsRestatedBy(Name);
        var factors = new SelectedFactors(history, inputs.Assumptions, previous);
        var origins = inputs.Segment.Origins.Select(origin =>
            factors.Developed(origin) is { } developed ? ChainLadderMethod.Figures(origin, developed) : new()
        );
        var shortDiagonal = factors.InterpolationNote() is { } interpolated
            ? $" {interpolated} The restatement is to the latest cells at the links' ages, and misses any change since."
            : null;
        return new Estimate([.. origins]) { Note = note + shortDiagonal, Restated = factors };
    }
}
