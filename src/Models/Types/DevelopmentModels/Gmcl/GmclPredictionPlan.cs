using Bondy.Models.Data;
using Bondy.Models.Predicting;

namespace Bondy.Models.Types.DevelopmentModels.Gmcl;

/// <summary>
/// A prediction of both losses. Given a draw of the parameters they develop independently, so each takes the
/// projection by itself. The cells and the reserves are the first loss's, and the second is added to those cells.
/// </summary>
internal sealed class GmclPredictionPlan : PredictionPlan
{
    private readonly PathPlan _first;
    private readonly PathPlan? _second;
    private readonly string _secondField;

    public GmclPredictionPlan(FittedModel fit, Triangle triangle, PredictConfig config, Triangle? target)
    {
        var loss = GmclLosses.Second(fit.Training);
        _first = new PathPlan(fit, triangle, config, target);
        _secondField = loss.Field();
        var source = PathPlan.Source(fit, triangle, config);
        if (source.Holds(loss))
        {
            // Resampled as the first loss's are, so that draw k of both comes from one draw of the parameters.
            var draws = fit
                .Draws.Under(GmclLosses.Prefix(fit.Training))
                .Resampled(_first.DrawCount, new RandomStreams(fit, source).Resampling());
            var report = fit.Report with { LossDefinition = loss, Notices = [] };
            var second = new FittedModel(GmclLosses.Swap(fit.Training), report, draws);
            _second = new PathPlan(second, triangle, config, target);
        }
    }

    public override long Effort => _first.Effort + (_second?.Effort ?? 0);

    public override double LastLag => _first.LastLag;

    public override long Size(bool keepDraws = true) => _first.Size(keepDraws) + (_second?.Size(keepDraws) ?? 0);

    public override Prediction Run(
        bool keepDraws = true,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var second = _second?.Run(keepDraws, null, cancellation);
        var first = _first.Run(keepDraws, progress, cancellation);
        var future = second is null
            ? first.Future
            : new Triangle([.. first.Future.Slices.Zip(second.Future.Slices, Merge)]);
        var notices = new NoticeLog();
        notices.Add(first.Reserves.Notices);
        GmclLosses.AddNotices(notices, second?.Reserves.Notices ?? [], _secondField);
        if (future.Cells.Any(cell => cell.Values[_secondField].Kind == ValueKind.None))
        {
            notices.Add(
                "origin_without_support",
                $"Some predicted cells hold no {_secondField}: it is known there already, or has no cell to start from."
            );
        }

        return new Prediction(first.Observed, future, first.Reserves with { Notices = notices.ToList() });
    }

    private Slice Merge(Slice first, Slice second)
    {
        var values = second.Cells.ToDictionary(
            cell => (cell.Period, cell.EvaluationDate),
            cell => cell.Values[_secondField]
        );
        return first with { Cells = [.. first.Cells.Select(WithSecond)] };

        Cell WithSecond(Cell cell) =>
            values.TryGetValue((cell.Period, cell.EvaluationDate), out var value)
                ? new Cell(cell.Period, cell.EvaluationDate, cell.Values.With(_secondField, value))
                : cell;
    }
}
