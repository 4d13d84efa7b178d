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
            "Ultimate is the latest loss, plus the share still to come of the losses expected on the earned premium. "
                + "The expected loss ratios are inputs here, and do not follow a changed factor.",
            [
                new(Premium, row => SheetCell.Input(row.Origin.EarnedPremium)) { IsSummed = true },
                new(LossRatio, row => SheetCell.Input(row.Figures.ExpectedLossRatio, SheetCell.Percent)),
                new(ShareToCome, Undeveloped),
                new(ToCome, Expected) { IsSummed = true },
                new(FormulaTable.Ultimate, Ultimate) { IsSummed = true },
            ]
        );

    /// <summary>Release 1.1 had another rule for a period that is not over, and its reviews keep their figures.</summary>
    public static bool HasFormula(IFormulaRow row) =>
        row.Origin.EarnedShare >= 1 || row.Figures.DevelopedShare is not null;

    public override Estimate Estimate(MethodInputs inputs)
    {
        var ratios = new ExpectedLossRatios(inputs, inputs.FactorsOf(Loss));
        return ratios.Credit(ratios.Of, iterations: 1) with { Note = ratios.Note };
    }

    private static SheetCell Undeveloped(IFormulaRow row)
    {
        var factor = row.In<ChainLadderMethod>(ChainLadderMethod.Factor);
        var earned = row.In<ChainLadderMethod>(ChainLadderMethod.EarnedShare);
        return SheetCell.Live($"1-1/({factor}*{earned})", SheetCell.Percent);
    }

    private static SheetCell Expected(IFormulaRow row) =>
        HasFormula(row) ? SheetCell.Live($"{row[Premium]}*{row[LossRatio]}*{row[ShareToCome]}") : SheetCell.Unknown;

    private SheetCell Ultimate(IFormulaRow row) =>
        HasFormula(row)
            ? SheetCell.Live($"{row.In<ChainLadderMethod>(ChainLadderMethod.Latest(Loss))}+{row[ToCome]}")
            : SheetCell.Number(row.Figures.Ultimate);
}
