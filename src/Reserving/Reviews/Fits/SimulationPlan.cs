using Bondy.Models.Data;
using Bondy.Models.Numerics;
using Bondy.Models.Predicting;
using Bondy.Models.Summaries;
using Bondy.Models.Types.TailModels.GeneralizedBondy.Together;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Risk;
using Bondy.Sampler;
using MathNet.Numerics;

namespace Bondy.Reserving.Reviews.Fits;

/// <summary>Takes from a fit what a review needs. One prediction gives each draw's ultimates and its next year.</summary>
internal sealed class SimulationPlan
{
    private const int FactorDraws = 1000;
    private const int FanDraws = 500;
    private const int LinksBeyond = 10;

    // More cells than this are reported once a year, not at every step.
    private const int MostCells = 4000;

    private static readonly Resolution Year = Resolution.Of(1, "year");

    private readonly FittedModel _fit;
    private readonly LossHistory _history;
    private readonly PredictConfig _nextYear;

    public SimulationPlan(FittedModel fit, Segment segment, LossHistory history)
    {
        _fit = fit;
        _history = history;
        var monthsBehind = Months.Between(history.Data.Origins.Min(origin => origin.Latest.Date), segment.Valuation);
        _nextYear = new PredictConfig
        {
            MaxDevLag = Horizon(monthsBehind + 12),
            MaxEval = Months.After(segment.Valuation, 12),
            EvalResolution = Year,
        };
        NextYear = fit.PlanPrediction(config: _nextYear);
    }

    public PredictionPlan NextYear { get; }

    /// <param name="isMain">Also work out the fans and the payments.</param>
    public Simulation Run(bool isMain, IProgress<double> progress, CancellationToken cancellation)
    {
        var prediction = NextYear.Run(keepDraws: true, progress, cancellation);
        var origins = prediction.Reserves.Origins.Where(origin => origin.IsProjected).ToList();
        if (origins.Count == 0)
        {
            throw new InputException(
                "no_usable_step",
                "No origin can be projected. Send one that is valued at or after its end."
            );
        }

        var changes = OneYearChanges(prediction, isMain, cancellation);
        var ofFit = _fit.Report.Notices.Where(notice => notice.Code != "other_loss_unused");
        var simulation = new Simulation
        {
            Notices =
            [
                .. ofFit
                    .Concat(prediction.Reserves.Notices)
                    .Concat(HeavyTail.Notices(prediction.Reserves))
                    .DistinctBy(notice => notice.Code),
            ],
            Origins = origins.ToDictionary(
                origin => origin.Period,
                origin => new SimulatedOrigin(origin.Ultimate, changes[origin.Period])
            ),
            DrawCount = prediction.Reserves.DrawCount,
            TotalSd = prediction.Reserves.TotalReserve().Sd(),
            Factors = Factors(),
            IsRestated = _fit.Training.Data.RestatementError > 0,
            Effects = _fit.Report.Supporting is null ? OriginEffects.Of(Thinned(FactorDraws)) : [],
            Residuals = _fit.Report.Supporting is null ? Residuals.Of(_fit) : [],
            CaseWeight = _fit.Draws.Find(TogetherKeys.Weight)?.Average(SpecialFunctions.Logistic) ?? 0,
        };
        return isMain ? WithDetail(simulation, cancellation) : simulation;
    }

    /// <summary>Another fit's serve only for an origin that the main one cannot project, so they are rougher.</summary>
    private Dictionary<Period, double[]> OneYearChanges(Prediction year, bool isMain, CancellationToken cancellation)
    {
        if (!isMain)
        {
            return OneYearRisk.Changes(year.Future, year, cancellation);
        }

        var changes = OneYearRisk.Of(_fit, _nextYear, year, cancellation);
        return changes.ToDictionary(origin => origin.Key, origin => origin.Value.Draws());
    }

    private double Horizon(double monthsOn) =>
        Math.Min(PredictConfig.LongestLag, Math.Max(0, _history.Data.LargestLag) + monthsOn);

    private Simulation WithDetail(Simulation simulation, CancellationToken cancellation)
    {
        var data = _history.Data;
        var own = data.CommonestStep() ?? data.PeriodLength();
        var cells = data.Origins.Count * Horizon(12) / own.ApproximateMonths;
        var step = cells > MostCells || own.ApproximateMonths < 1 ? Year : own;
        var fans = Thinned(FanDraws)
            .PlanPrediction(config: new PredictConfig { MaxDevLag = Horizon(12), EvalResolution = step })
            .Run(keepDraws: true, null, cancellation)
            .Future;
        return simulation with
        {
            Fans = fans.FieldNames()
                .Where(field => field != Cumulation.PremiumField)
                .ToDictionary(field => field, field => Fans(fans, field)),
            Payments = _history.IsPaid ? PaymentPattern.Of(Thinned(PaymentPattern.Draws), step, cancellation) : null,
        };
    }

    private FittedModel Thinned(int draws) => new(_fit.Training, _fit.Report, _fit.Draws.Thinned(draws));

    private List<Fan> Fans(Triangle future, string field)
    {
        return
        [
            .. future.Cells.GroupBy(
                cell => cell.Period,
                (period, cells) => new Fan(period.ToString(), [.. cells.Select(Point)])
            ),
        ];

        FanPoint Point(Cell cell)
        {
            var value = cell.Values[field];
            var quantiles = OrderStatistics.Quantiles(
                value.HasDraws ? value.Draws.Span : [value.Mean ?? 0],
                [0.05, 0.5, 0.95]
            );
            return new FanPoint(_history.Age(cell.Lag), quantiles[0], quantiles[1], quantiles[2]);
        }
    }

    private FittedFactors Factors()
    {
        var development = _fit.Develop(_fit.Draws.Thinned(FactorDraws));
        var last = Math.Max(0, _history.LastLag);
        var step = _history.Data.CommonestStep()?.ApproximateMonths ?? 12;
        var beyond = Enumerable
            .Range(0, LinksBeyond)
            .Select(link => new Link(last + (link * step), last + ((link + 1) * step)));
        return new FittedFactors(
            [.. _history.Links.Select(IfFitted)],
            Of(new Link(last, double.PositiveInfinity)),
            [.. beyond.Select(link => new TailLink(_history.Age(link.From), _history.Age(link.To), IfFitted(link)))]
        );

        Spread? IfFitted(Link link) => link.From < development.EarningLag - Link.SameLag ? null : Of(link);

        Spread? Of(Link link)
        {
            var factors = new double[development.DrawCount];
            development.LogFactors(new Stretch(_fit.Training.MiddleYear, link.From, link.To), 0, factors);
            Elementary.Exp(factors);
            return Spread.Of(factors);
        }
    }
}
