using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reviews.Methods;

/// <summary>Bornhuetter-Ferguson again, with its ultimate as the expected loss (Benktander 1976).</summary>
internal sealed class BenktanderMethod(LossKinds loss) : FactorMethod(loss, "benktander", "Benktander")
{
    public override FormulaTable Formulas =>
        new(
            "Ultimate is the latest loss plus the share to come of Bornhuetter-Ferguson's ultimate.",
            [new(FormulaTable.Ultimate, Ultimate) { IsSummed = true }]
        );

    public override Estimate Estimate(MethodInputs inputs)
    {
        var ratios = new ExpectedLossRatios(inputs, inputs.FactorsOf(Loss));
        return ratios.Credit(ratios.Of, iterations: 2) with { Note = ratios.Note };
    }

    private SheetCell Ultimate(IFormulaRow row)
    {
        var latest = row.In<ChainLadderMethod>(ChainLadderMethod.Latest(Loss));
        var toCome = row.In<BornhuetterFergusonMethod>(BornhuetterFergusonMethod.ToCome);
        var share = row.In<BornhuetterFergusonMethod>(BornhuetterFergusonMethod.ShareToCome);
        return BornhuetterFergusonMethod.HasFormula(row)
            ? SheetCell.Live($"{latest}+({latest}+{toCome})*{share}")
            : SheetCell.Number(row.Figures.Ultimate);
    }
}
