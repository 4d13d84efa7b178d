using Bondy.Models.Types.TailModels.GeneralizedBondy;

namespace Bondy.Reserving.Reports;

/// <summary>Results in plain words, the same on the page and in a terminal.</summary>
internal static class Wording
{
    public const string WidePriors =
        "Without industry priors the range is too narrow: in backtests it held about 70% of outcomes, not 90%.";

    private const int MostFields = 12;

    public static string Of(Reading reading)
    {
        var layout = reading.Layout switch
        {
            Layout.Matrix => "A matrix",
            Layout.TransposedMatrix => "A matrix with origins across",
            Layout.LongTable => "A long table",
            Layout.ClaimListing => "A claim listing, made into a triangle",
            _ => "A Bermuda triangle",
        };
        var slices = reading.Slices > 1 ? $" in {reading.Slices:N0} slices" : "";
        var sheet = reading.Sheet is null ? "" : $", on sheet {InputException.Quote(reading.Sheet)}";
        var steps = reading.StepMonths is { } step ? $"every {step:0.#} months " : "";
        var skipped = reading.RowsSkipped > 0 ? $" Rows skipped: {reading.RowsSkipped:N0}." : "";
        return $"{layout} of {reading.Cells:N0} {reading.Basis.ToString().ToLowerInvariant()} cells{slices}{sheet}: "
            + $"{reading.PeriodMonths:0.#}-month origins "
            + $"from {reading.FirstPeriodStart.Iso()} to {reading.LastPeriodEnd.Iso()}, "
            + $"valued {steps}from {reading.FirstEvaluation.Iso()} to {reading.LastEvaluation.Iso()}. "
            + $"Fields: {string.Join(", ", reading.Fields.Take(MostFields))}.{skipped}";
    }

    public static string Convergence(FitReport fit)
    {
        if (fit.Diagnostics is not { } found)
        {
            return "Not sampled";
        }

        var verdict = found.Converged ? "Converged" : "Did not converge";
        var effective = Math.Min(found.MinEssBulk ?? 0, found.MinEssTail ?? 0);
        return $"{verdict}: R-hat {found.MaxRhat:0.000}, {effective:N0} effective draws, "
            + $"{found.Divergences:N0} divergences";
    }

    public static string Tail(FitReport fit, AgeScale ages) =>
        fit.TailFactor is { Factor: { } tail } report
            ? $"{tail.Mean:0.0000} after {ages.Label(report.FromLag)} {ages.Units} "
                + $"(90% range {tail.Q05:0.0000} to {tail.Q95:0.0000})"
            : "none";

    public static string Model(FitReport fit)
    {
        if (fit.LossFamily is not { } family)
        {
            return fit.ModelType;
        }

        var priors = fit.LineOfBusiness is { } line
            ? $"industry priors ({IndustryPriors.LineNames[line].ToLowerInvariant()})"
            : "no industry priors";
        var form = fit.Form == BondyForm.TwoSpeed ? "two-speed form" : family.ToString().ToLowerInvariant();
        var losses = fit.Supporting is { } other
            ? $", {fit.LossDefinition.Word()} with {other.LossDefinition.Word()}"
            : "";
        return $"{fit.ModelType}, {form}{losses}, {priors}";
    }

    public static bool LacksIndustryPriors(FitReport fit) =>
        fit is { LineOfBusiness: null, ModelType: nameof(ModelType.GeneralizedBondy) };

    public static string Number(TableCell cell, int moneyDecimals) =>
        cell.Value.Mean is not { } number
            ? cell.Value.ToString()
            : cell.Style switch
            {
                NumberStyle.Money => (Math.Round(number, moneyDecimals) + 0.0).ToString(
                    $"N{moneyDecimals}",
                    System.Globalization.CultureInfo.InvariantCulture
                ),
                NumberStyle.Factor => $"{number:0.0000}",
                _ => $"{number:#,0.##}",
            };
}
