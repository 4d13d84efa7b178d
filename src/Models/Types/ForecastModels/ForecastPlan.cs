using Bondy.Models.Data;
using Bondy.Models.Options;

namespace Bondy.Models.Types.ForecastModels;

/// <summary>Gives each cell of a target triangle its premium times its period's ultimate loss ratio.</summary>
internal abstract class ForecastPlan : PredictionPlan
{
    private const double LargestPremium = 1e30;

    private static readonly string[] Supported = ["target_triangle", "include_process_risk", "include_process_noise"];

    private readonly FittedModel _fit;
    private readonly Triangle _source;

    protected ForecastPlan(FittedModel fit, Triangle source, PredictConfig config, Triangle? target)
    {
        if (OptionRules.Stated(config).Except(Supported).FirstOrDefault() is { } name)
        {
            throw new InputException(
                "unsupported_option",
                $"{fit.Type.Name} does not support {name}. Leave it out.",
                name
            );
        }

        _fit = fit;
        _source = source.ToCumulative();
        if (target is null || !target.Cells.Any())
        {
            throw InputException.Option(
                "target_triangle",
                "must name a stored triangle whose cells hold the earned_premium of the periods to forecast."
            );
        }

        if (target.Cells.FirstOrDefault(LacksPremium) is { } cell)
        {
            throw InputException.Option("target_triangle", $"has no usable earned_premium in the cell {cell}. Add it.");
        }

        Target = target;
    }

    public override long Effort => Size() * _fit.Training.Data.Origins.Count;

    public override double LastLag => 0;

    protected Triangle Target { get; }

    /// <summary>What a cell holds, as a sentence.</summary>
    protected abstract string Meaning { get; }

    public override long Size(bool keepDraws = true) => 3L * Target.Cells.Count() * _fit.Draws.Count;

    public override Prediction Run(
        bool keepDraws = true,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var notices = new NoticeLog();
        notices.Add("forecast_is_ultimate", Meaning);
        var data = _fit.Training.Data;
        var labels = Target.SliceLabels();
        var origins = new OrderedDictionary<(int Slice, Period Period), OriginDraws>();
        var slices = new List<Slice>();
        foreach (var (index, slice) in Target.Slices.Index())
        {
            var cells = new List<Cell>();
            foreach (var cell in slice.Cells)
            {
                cancellation.ThrowIfCancellationRequested();
                var premium = cell.Values[Cumulation.PremiumField];
                var losses = Losses(index, cell.Period, premium.Mean ?? 0, notices);
                RequireUsable(losses);
                var known = LatestKnown(slice.Metadata, cell.Period);
                origins[(index, cell.Period)] = new(
                    index,
                    labels[index],
                    cell.Period,
                    premium.Mean,
                    known?.Date ?? data.Valuation,
                    known?.Loss ?? 0,
                    cell.EvaluationDate,
                    losses,
                    losses
                );
                var loss = keepDraws && losses.Length > 1 ? Value.Of(losses) : Value.Of(losses.Average());
                var fields = Fields.Of((data.Field, loss), (Cumulation.PremiumField, premium));
                cells.Add(new Cell(cell.Period, cell.EvaluationDate, fields));
            }

            slices.Add(slice with { Cells = cells });
        }

        var future = new Triangle(slices);
        return new Prediction(
            _source,
            future,
            new ReserveDraws(data.Field, data.Valuation, _fit.Draws.Count, [.. origins.Values], [], notices.ToList())
        );
    }

    /// <summary>A period's ultimate losses, draw by draw.</summary>
    /// <param name="slice">Its position in the target triangle.</param>
    protected abstract double[] Losses(int slice, Period period, double premium, NoticeLog notices);

    private static void RequireUsable(double[] losses)
    {
        if (!Spread.AllUsable(losses))
        {
            throw new InputException(
                "prediction_overflow",
                "The forecast overflows. Check that losses and premiums are in the same unit."
            );
        }
    }

    private static bool LacksPremium(Cell cell) =>
        cell.Values[Cumulation.PremiumField].Mean is not (>= 0 and < LargestPremium);

    /// <summary>The period's latest fact in the fitted triangle. Lone slices match whatever their metadata.</summary>
    private Observation? LatestKnown(Metadata metadata, Period period)
    {
        var data = _fit.Training.Data;
        var areLone = Target.Slices.Count == 1 && data.Slices.Count == 1;
        bool IsSameSlice(Origin origin) =>
            areLone || data.Triangle.Slices[origin.Slice].Metadata.Normalised() == metadata.Normalised();
        return data.Origins.FirstOrDefault(origin => origin.Period == period && IsSameSlice(origin))?.LatestKnown;
    }
}
