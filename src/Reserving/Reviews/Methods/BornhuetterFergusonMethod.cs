using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reviews.Methods;

/// <summary>The latest loss, plus the expected loss that is still to come (Bornhuetter and Ferguson 1972).</summary>
internal sealed class BornhuetterFergusonMethod(LossKinds loss)
    : FactorMethod(loss, "bornhuetter_ferguson", "Bornhuetter-Ferguson")
{
    public const string ShareToCome = "Share to come";
    public const string ToCome = "Expected to come";
    private const string Premium = "Premium";
    private const string LossRatio = "Expected loss ratio";

    public override FormulaTable Formulas =>
        new(
            "Ultimate is the latest loss plus the expected losses to come. The expected loss ratios are inputs here, "
                + "and do not follow a changed factor.",
            [
                new(Premium, row => SheetCell.Input(row.Origin.EarnedPremium)) { IsSummed = true },
                new(LossRatio, row => SheetCell.Input(row.Figures.ExpectedLossRatio, SheetCell.Percent)),
                new(ShareToCome, Undeveloped),
                new(ToCome, Expected) { IsSummed = true },
                new(FormulaTable.Ultimate, Ultimate) { IsSummed = true },
            ]
        );

    public override Estimate Estimate(MethodInputs inputs)
    {
        var ratios = new ExpectedLossRatios(inputs, inputs.FactorsOf(Loss));
        return ratios.Credit(ratios.Of, iterations: 1) with { Note = ratios.Note };
    }

    private static SheetCell Undeveloped(IFormulaRow row) =>
        SheetCell.Live($"1-1/{row.In<ChainLadderMethod>(ChainLadderMethod.Factor)}", SheetCell.Percent);

    private static SheetCell Expected(IFormulaRow row)
    {
        var earned = row.In<ChainLadderMethod>(ChainLadderMethod.EarnedShare);
        return SheetCell.Live($"{row[Premium]}/{earned}*{row[LossRatio]}*{row[ShareToCome]}");
    }

    private SheetCell Ultimate(IFormulaRow row) =>
        ChainLadderMethod.Earned(row, $"{row.In<ChainLadderMethod>(ChainLadderMethod.Latest(Loss))}+{row[ToCome]}");
}
