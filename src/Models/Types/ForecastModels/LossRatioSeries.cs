using System.Numerics.Tensors;
using Bondy.Models.Data;
using Bondy.Models.Fitting;
using MathNet.Numerics.Statistics;

namespace Bondy.Models.Types.ForecastModels;

/// <summary>One period's ultimate loss ratio, over all the slices fitted.</summary>
/// <param name="Index">Its place on the grid of periods.</param>
/// <param name="Used">Its used-up premium.</param>
/// <param name="Weight">What recency decay leaves of its log likelihood.</param>
internal sealed record UltimateRatio(int Index, double Premium, double Used, double[] Draws, double Weight)
{
    public double Mean { get; } = Draws.Average();

    public double Sd => Draws.Length > 1 ? Draws.StandardDeviation() : 0;
}

/// <summary>The ultimate loss ratios that a forecast can fit, with a notice for each origin left out.</summary>
internal sealed class LossRatioSeries
{
    public const int MostPeriods = 240;

    private readonly ForecastOptions _options;
    private readonly NoticeLog _notices;

    /// <param name="needsUsedPremium">The model divides by it.</param>
    public LossRatioSeries(Training training, double decay, NoticeLog notices, bool needsUsedPremium = false)
    {
        _options = training.Options<ForecastOptions>();
        _notices = notices;
        var origins = OriginExperience.Of(training, notices);
        CheckExcluded(training.Data);
        Grid = new PeriodGrid(origins.Min(origin => origin.Origin.Period));
        var periods = origins.GroupBy(origin => Place(origin.Origin.Period)).OrderBy(period => period.Key).ToList();
        Length = periods[^1].Key + 1;
        LatestPremium = periods[^1].Sum(part => part.Origin.Premium);
        var ratios = new List<UltimateRatio>();
        foreach (var period in periods)
        {
            var parts = period.Where(IsWanted).ToList();
            var weight = Math.Pow(decay, (Length - 1 - period.Key) * Grid.Years);
            if (
                parts.Count > 0
                && Pooled(period.Key, parts, weight) is var ratio
                && Fits(ratio, parts, needsUsedPremium)
            )
            {
                ratios.Add(ratio);
            }
        }

        Ratios = ratios;
        if (training.Data.Slices.Count > 1)
        {
            notices.Add(
                "slices_pooled",
                $"One fit adds up all {training.Data.Slices.Count} slices, period by period. "
                    + "Set slice to fit one of them."
            );
        }
    }

    public PeriodGrid Grid { get; }

    /// <summary>The periods from the first origin to the last, gaps included.</summary>
    public int Length { get; }

    public double LatestPremium { get; }

    public IReadOnlyList<UltimateRatio> Ratios { get; }

    public InputException NothingToFit(string lack) =>
        new(
            "no_usable_step",
            $"{lack} {string.Concat(_notices.ToList().Select(notice => notice.Message + " "))}"
                + "Send more origins with premium and losses, or set prior_only to forecast from the priors alone."
        );

    private static UltimateRatio Pooled(int index, List<OriginExperience> parts, double weight)
    {
        var premium = parts.Sum(part => part.Origin.Premium);
        var draws = new double[parts[0].Ratios.Length];
        foreach (var part in parts)
        {
            TensorPrimitives.MultiplyAdd(part.Ratios, part.Origin.Premium / premium, draws, draws);
        }

        return new UltimateRatio(index, premium, parts.Sum(part => part.Used), draws, weight);
    }

    private static bool Names(ExcludedCell cell, Origin origin) =>
        cell.PeriodStart == origin.Period.Start
        && (cell.EvaluationDate == origin.Latest.Date || cell.EvaluationDate == origin.LatestKnown.Date);

    private static CellReference CellOf(OriginExperience part) => part.Origin.CellAt(part.Origin.Latest.Date);

    private int Place(Period period)
    {
        if (Grid.IndexOf(period) is not { } index)
        {
            throw new InputException(
                "uneven_periods",
                $"The origin {period} is not a whole number of periods after {Grid.First}, or has another length. "
                    + "Send origins of one length, or use TraditionalGCC."
            );
        }

        if (index >= MostPeriods)
        {
            throw new InputException(
                "too_large",
                $"The origins span more than {MostPeriods} periods. Leave the oldest out, or use longer periods."
            );
        }

        return index;
    }

    private void CheckExcluded(LossData data)
    {
        if (_options.Exclude?.FirstOrDefault(cell => !data.Origins.Any(origin => Names(cell, origin))) is { } stray)
        {
            throw InputException.Option(
                "exclude",
                $"names period_start {stray.PeriodStart.Iso()} at evaluation_date {stray.EvaluationDate.Iso()}, "
                    + "but a forecast leaves out whole origins. Name the origin's latest known cell, or its last."
            );
        }
    }

    private bool IsWanted(OriginExperience part)
    {
        if (_options.Exclude?.Any(cell => Names(cell, part.Origin)) == true)
        {
            _notices.Add("excluded", "The origins of the cells named by exclude are not fitted.", CellOf(part));
            return false;
        }

        if (part.Origin.LatestKnown.Lag < 0)
        {
            _notices.Add(
                "before_period_end",
                "Origins whose period has not ended are not fitted, since exposure is still being earned.",
                CellOf(part)
            );
            return false;
        }

        return true;
    }

    private bool Fits(UltimateRatio ratio, List<OriginExperience> parts, bool needsUsedPremium)
    {
        if (!(ratio.Mean > 0) && _options.LossFamily != LossFamily.Normal)
        {
            _notices.Add(
                "ultimate_not_positive",
                "Origins with an ultimate of zero or less are not fitted; only the normal family allows them.",
                parts.Select(CellOf)
            );
            return false;
        }

        if (needsUsedPremium && !(ratio.Used > 0))
        {
            _notices.Add(
                "no_used_premium",
                "Origins with no loss observed yet have used no premium, so under use_cape_cod they are not fitted.",
                parts.Select(CellOf)
            );
            return false;
        }

        return true;
    }
}
