using Bondy.Models.Classical.Formulas;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Factors;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reviews.Methods;

/// <summary>The latest loss times the selected factors, with the errors of Mack and of Merz and Wüthrich.</summary>
internal sealed class ChainLadderMethod(LossKinds loss) : FactorMethod(loss, "chain_ladder", "chain ladder")
{
    public const string Factor = "Factor to ultimate";
    public const string EarnedShare = "Earned share";
    private const string Paid = "Paid";
    private const string Reported = "Reported";

    public override FormulaTable Formulas =>
        new(
            "Ultimate is the latest loss times the factor to ultimate, for the earned share of the origin's period. "
                + "While that share is below 100%, it is at least what is paid.",
            [
                new("Age", row => row.Age),
                new(Latest(Loss), row => row.LatestLoss) { IsSummed = true },
                new(Factor, row => row.FactorToUltimate),
                new(EarnedShare, row => SheetCell.Number(row.Origin.EarnedShare, SheetCell.Percent)),
                new(FormulaTable.Ultimate, row => Earned(row, $"{row[Latest(Loss)]}*{row[Factor]}"))
                {
                    IsSummed = true,
                },
                new(Paid, row => SheetCell.Number(row.Origin.Paid)) { IsSummed = true },
                new(Reported, row => SheetCell.Number(row.Origin.Reported)) { IsSummed = true },
                new("Unpaid", row => UltimateLess(row, Paid, row.Origin.Paid)) { IsSummed = true },
                new("IBNR", row => UltimateLess(row, Reported, row.Origin.Reported)) { IsSummed = true },
            ]
        );

    /// <summary>The heading of the latest losses.</summary>
    public static string Latest(LossKinds loss) => $"Latest {loss.Word()}";

    /// <summary>The part of a whole period's ultimate that has been incurred.</summary>
    public static SheetCell Earned(IFormulaRow row, string whole)
    {
        var earned = $"{row.In<ChainLadderMethod>(EarnedShare)}*({whole})";
        return row.Origin is { EarnedShare: < 1, Paid: not null }
            ? SheetCell.Live($"MAX({row.In<ChainLadderMethod>(Paid)},{earned})")
            : SheetCell.Live($"{earned}");
    }

    public override Estimate Estimate(MethodInputs inputs)
    {
        var factors = inputs.FactorsOf(Loss);
        var yearOn = Months.After(inputs.Segment.Valuation, 12);
        var origins = inputs.Segment.Origins.Select(origin => Project(origin, factors, yearOn)).ToList();
        var paths = origins.OfType<Projected>().Select(origin => origin.Path).ToList();
        var volumes = factors.History.Links.Select((_, link) => factors.Volume(link)).ToList();
        var mack = new Mack(factors.Pattern, Mack.Variances(factors.Included), volumes, paths);
        return new Estimate(origins.ConvertAll(origin => origin is null ? new MethodFigures() : Figures(origin, mack)))
        {
            StandardError = mack.Error(paths),
            OneYearStandardError = mack.OneYearError(paths),
        };
    }

    private static Projected? Project(SegmentOrigin origin, SelectedFactors factors, DateOnly yearOn)
    {
        if (factors.Developed(origin) is not var (latest, factor))
        {
            return null;
        }

        var exposed = origin.EarnedShare * latest.Loss * factor;
        var path = MackPath.Of(factors.Pattern, latest, exposed, double.PositiveInfinity, origin.Period.Lag(yearOn));
        return new Projected(origin.Incurred(latest.Loss * factor), factor, path);
    }

    private static MethodFigures Figures(Projected origin, Mack mack) =>
        new()
        {
            Ultimate = origin.Ultimate,
            FactorToUltimate = origin.Factor,
            StandardError = mack.Error([origin.Path]),
            OneYearStandardError = mack.OneYearError([origin.Path]),
        };

    private static SheetCell UltimateLess(IFormulaRow row, string heading, double? amount) =>
        amount is null ? SheetCell.Unknown : SheetCell.Live($"{row[FormulaTable.Ultimate]}-{row[heading]}");

    private sealed record Projected(double Ultimate, double Factor, MackPath Path);
}
