using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;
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
                new(FormulaTable.Ultimate, Ultimate) { IsSummed = true },
                new(Paid, row => SheetCell.Number(row.Origin.Paid)) { IsSummed = true },
                new(Reported, row => SheetCell.Number(row.Origin.Reported)) { IsSummed = true },
                new("Unpaid", row => UltimateLess(row, Paid, row.Origin.Paid)) { IsSummed = true },
                new("IBNR", row => UltimateLess(row, Reported, row.Origin.Reported)) { IsSummed = true },
            ]
        );

    /// <summary>The heading of the latest losses.</summary>
    public static string Latest(LossKinds loss) => $"Latest {loss.Word()}";

    /// <summary>All but the errors.</summary>
    public static MethodFigures Figures(SegmentOrigin origin, DevelopedLoss loss) =>
        new()
        {
            Ultimate = origin.Incurred(loss.Latest.Loss * loss.Factor),
            FactorToUltimate = loss.Factor,
            DevelopedShare = ParameterSummary.Finite(1 / loss.FactorOfIncurred(origin)),
        };

    public override Estimate Estimate(MethodInputs inputs)
    {
        var factors = inputs.FactorsOf(Loss);
        var yearOn = Months.After(inputs.Segment.Valuation, 12);
        var origins = inputs.Segment.Origins.Select(origin => Project(origin, factors, yearOn)).ToList();
        var paths = origins.OfType<Projected>().Select(origin => origin.Path).ToList();
        var mack = new Mack(factors.Pattern, factors.MackLinks(), paths);
        var figures = origins.ConvertAll(origin => origin is null ? new MethodFigures() : Figures(origin, mack));
        var young = origins.OfType<Projected>().Where(origin => origin.IsBeforeLinks).ToList();
        var error = mack.Error([.. paths.Except(young.Select(origin => origin.Path))]);
        string?[] notes = [factors.InterpolationNote(), ErrorNote(error, young)];
        return new Estimate(figures)
        {
            StandardError = young.Count == 0 ? error : null,
            OneYearStandardError = young.Count == 0 ? mack.OneYearError(paths) : null,
            Note = notes.Any(note => note is not null) ? string.Join(' ', notes.OfType<string>()) : null,
        };
    }

    private static string? ErrorNote(double? error, List<Projected> young)
    {
        if (error is null)
        {
            return "Mack's error cannot be estimated, as too few ratios show the scatter of some link or of the tail.";
        }

        var names = string.Join(", ", young.Select(origin => origin.Origin.Name));
        return young.Count == 0
            ? null
            : $"Mack's error cannot be estimated for {names}, which is younger than every link. "
                + $"For the other origins together it is {error:#,0.##}.";
    }

    private static Projected? Project(SegmentOrigin origin, SelectedFactors factors, DateOnly yearOn)
    {
        if (factors.Developed(origin) is not var (latest, factor))
        {
            return null;
        }

        var exposed = origin.EarnedShare * latest.Loss * factor;
        var path = MackPath.Of(factors.Pattern, latest, exposed, double.PositiveInfinity, origin.Period.Lag(yearOn));
        var isBeforeLinks = latest.Lag < factors.Pattern.Links[0].From - Link.SameLag;
        return new Projected(origin, new DevelopedLoss(latest, factor), path, isBeforeLinks);
    }

    private static MethodFigures Figures(Projected origin, Mack mack) =>
        Figures(origin.Origin, origin.Loss) with
        {
            StandardError = origin.IsBeforeLinks ? null : mack.Error([origin.Path]),
            OneYearStandardError = origin.IsBeforeLinks ? null : mack.OneYearError([origin.Path]),
        };

    private static SheetCell UltimateLess(IFormulaRow row, string heading, double? amount) =>
        amount is null ? SheetCell.Unknown : SheetCell.Live($"{row[FormulaTable.Ultimate]}-{row[heading]}");

    private SheetCell Ultimate(IFormulaRow row)
    {
        var earned = $"{row[EarnedShare]}*{row[Latest(Loss)]}*{row[Factor]}";
        return row.Origin is { EarnedShare: < 1, Paid: not null }
            ? SheetCell.Live($"MAX({row[Paid]},{earned})")
            : SheetCell.Live($"{earned}");
    }

    private sealed record Projected(SegmentOrigin Origin, DevelopedLoss Loss, MackPath Path, bool IsBeforeLinks);
}
