using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reviews.Methods;

/// <summary>Earned premium times the expected loss ratio, whatever the losses so far.</summary>
internal sealed class ExpectedLossRatioMethod()
    : ReviewMethod("expected_loss_ratio", "Expected loss ratio", new MethodNeeds(LossKinds.None))
{
    private const string Premium = "Premium";
    private const string LossRatio = "Loss ratio";

    public override FormulaTable Formulas =>
        new(
            "Ultimate is the earned premium times the expected loss ratio.",
            [
                new(Premium, row => SheetCell.Input(row.Origin.EarnedPremium)) { IsSummed = true },
                new(LossRatio, row => SheetCell.Input(row.Figures.ExpectedLossRatio, SheetCell.Percent)),
                new(FormulaTable.Ultimate, row => SheetCell.Live($"{row[Premium]}*{row[LossRatio]}"))
                {
                    IsSummed = true,
                },
            ]
        );

    public override Estimate Estimate(MethodInputs inputs)
    {
        // Reported losses are the more developed, so Cape Cod's ratio rests on them where there are any.
        var ratios = new ExpectedLossRatios(inputs, inputs.Factors[^1]);
        var origins = inputs.Segment.Origins.Select(origin =>
            origin.Premium > 0 && ratios.Of(origin) is { } ratio
                ? new MethodFigures { Ultimate = origin.Premium * ratio, ExpectedLossRatio = ratio }
                : new MethodFigures()
        );
        return origins.Any(origin => origin.Ultimate is not null)
            ? new Estimate([.. origins]) { Note = ratios.Note }
            : Methods.Estimate.Lacking("No origin has both a positive earned_premium and an expected loss ratio.");
    }
}
