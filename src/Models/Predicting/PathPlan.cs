using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Summaries;

namespace Bondy.Models.Predicting;

/// <summary>A prediction that takes each origin from its latest cell to ultimate, one posterior draw a path.</summary>
internal sealed class PathPlan : PredictionPlan
{
    private readonly LossData _source;
    private readonly Projection _projection;
    private readonly SupportingProjection? _supporting;
    private readonly NoticeLog _notices = new();

    /// <param name="body">Another model that takes the paths as far as its attachment lag.</param>
    public PathPlan(FittedModel fit, Triangle triangle, PredictConfig config, Triangle? target, BodyModel? body = null)
    {
        config.Validate();
        _source = Source(fit, triangle, config);
        _notices.Add(_source.Notices);
        var tail = new Leg(fit, _source);
        Leg[] legs = body is null ? [tail] : [new Leg(body.Fit, _source, body.AttachmentLag), tail];
        var drawCount = CountDraws(legs);
        var horizon = new Horizon(_source, fit.Training.Data, config, target, _notices);
        var schedule = new Schedule(_source, legs, horizon, _notices);
        var calendar = new PaymentCalendar(_source.Valuation, horizon.Step, schedule.Paths.Max(path => path.End));
        PathStart[] starts =
        [
            .. tail.Outline.Starts(_source, fit).Zip(schedule.Paths, (start, path) => start.Or(path.Young)),
        ];
        _projection = new Projection(legs, schedule, calendar, starts, config.HasProcessRisk, drawCount);
        Coverage.Require(schedule, legs, _notices);
        PathNotices.NoteOrigins(_source, _projection, _notices);
        tail.Outline.Note(_source, _notices);
        _supporting = fit.Type.PlanSupport(fit, _source, _projection, _notices);
    }

    public override long Effort => (long)Math.Max(Schedule.Moves.Count, Schedule.StopCount) * NumbersEach;

    public override double LastLag => Schedule.LastLag;

    public int DrawCount => _projection.DrawCount;

    private Schedule Schedule => _projection.Schedule;

    /// <summary>How many numbers stand for one cell.</summary>
    private int NumbersEach => (_supporting is null ? 1 : 2) * _projection.DrawCount;

    /// <summary>The fit's choice of slices carries over to any triangle that has such slices.</summary>
    public static LossData Source(FittedModel fit, Triangle triangle, PredictConfig config)
    {
        var training = fit.Training;
        if (triangle == training.Triangle && config.Slice is null)
        {
            return training.Data;
        }

        var carriesOver = SliceSelection.Matching(triangle, training.Config.Slice).Count > 0;
        return training.Read(triangle, config.Slice ?? (carriesOver ? training.Config.Slice : null));
    }

    public override long Size(bool keepDraws = true)
    {
        var cells = keepDraws ? Schedule.Cells.Count : 0;
        var ends = (2L * Schedule.Paths.Count) + Schedule.Paths.Count(path => path.Origin.IsUnexpired);
        return (cells + ends + _projection.Calendar.Periods.Count) * NumbersEach;
    }

    public override Prediction Run(
        bool keepDraws = true,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var simulation = new PathSimulation(_projection, keepDraws, _supporting);
        simulation.Run(progress, cancellation);
        var slices = _source.Triangle.Slices;
        var observed = new Triangle([.. _source.Slices.Select(index => slices[index])]);
        return new Prediction(observed, Future(simulation), Reserves(simulation));
    }

    private Triangle Future(PathSimulation simulation)
    {
        var fields = new FieldsBuilder();
        var cells = _source.Slices.ToDictionary(slice => slice, _ => new List<Cell>());
        foreach (var (index, (origin, date)) in Schedule.Cells.Index())
        {
            fields.Add(_source.Field, simulation.CellValue(index));
            if (_supporting is not null && simulation.Supporting is { } supporting)
            {
                fields.Add(_supporting.Field, supporting.CellValue(index));
            }

            if (origin.StatedPremium.Kind != ValueKind.None)
            {
                fields.Add(Cumulation.PremiumField, origin.StatedPremium);
            }

            cells[origin.Slice].Add(new Cell(origin.Period, date, fields.Build()));
        }

        var slices = _source.Triangle.Slices;
        return new Triangle([.. _source.Slices.Select(index => slices[index] with { Cells = [.. cells[index]] })]);
    }

    private ReserveDraws Reserves(PathSimulation simulation)
    {
        var labels = _source.Triangle.SliceLabels();
        var notices = new NoticeLog();
        notices.Add(Warnings());
        notices.Add(_notices.ToList());
        var toDate = new LossesToDate(_source);
        var training = _projection.Legs[^1].Fit.Training;
        var reported = IncurredLosses.AreReported(_source, training.Config.IncurredIncludesIbnr, training.Excluded)
            ? LossDefinition.Incurred
            : LossDefinition.Reported;
        var wholePeriods = Schedule.Paths.Select(
            (path, index) =>
                new OriginDraws(
                    path.Origin.Slice,
                    labels[path.Origin.Slice],
                    path.Origin.Period,
                    path.Origin.StatedPremium.Mean,
                    path.Origin.LatestKnown.Date,
                    path.Origin.LatestKnown.Loss,
                    path.End,
                    path.Projected ? simulation.Projected[index] : [],
                    path.Projected ? simulation.Ultimates[index] : []
                )
                {
                    Paid = toDate.Of(path.Origin, LossDefinition.Paid),
                    Reported = toDate.Of(path.Origin, reported),
                }
        );
        var origins = wholePeriods
            .Select(
                (whole, path) => UnexpiredPeriods.Split(whole, _projection.Origins[path], OccurrenceOf(path), notices)
            )
            .ToList();
        var payments = _projection.Calendar.Periods.Zip(simulation.Payments, (period, amounts) =>
            new PaymentDraws(period, amounts)
        );
        return new ReserveDraws(
            _source.Field,
            _source.Valuation,
            _projection.DrawCount,
            origins,
            [.. payments],
            notices.ToList().SeriousFirst()
        );
    }

    private Occurrence OccurrenceOf(int path)
    {
        if (Schedule.Paths[path].Young is not { } young)
        {
            return default;
        }

        var first = _projection.Legs[0];
        var isNoisy = _projection.HasProcessRisk && first.Fit.Report.LossFamily is not null;
        return new Occurrence(
            -(_supporting?.JointOffset(path) ?? young.Start.Offset),
            isNoisy ? young.LogVariance : 0,
            first.Streams.Occurrence(_projection.Origins[path])
        );
    }

    /// <summary>What puts the fits in doubt. A body and a tail each answer for the ages that they project.</summary>
    private IEnumerable<Notice> Warnings()
    {
        var legs = _projection.Legs;
        var warnings = new List<Notice>();
        var fromLag = 0.0;
        foreach (var leg in legs)
        {
            var own = leg.Fit.Report.Notices.ToLookup(notice => notice.Code);
            if (legs.Count == 1)
            {
                warnings.AddRange(own[SeriousNotices.PoorFit]);
            }
            else if (FitCheck.Of(leg.Fit, leg.Fit.FittedSteps(), fromLag, leg.EndLag) is { } poorFit)
            {
                warnings.Add(poorFit);
            }

            warnings.AddRange(own[SeriousNotices.NotConverged]);
            warnings.AddRange(own[SeriousNotices.LossesDisagree]);
            fromLag = leg.EndLag;
        }

        return warnings.DistinctBy(notice => notice.Code);
    }

    /// <summary>Draws that exist already set the count: the cells', or else the first model's that has any.</summary>
    private int CountDraws(Leg[] legs)
    {
        var counts = _source
            .Origins.SelectMany(origin =>
                origin.Observations.Where(cell => cell.Date > origin.LatestKnown.Date).Append(origin.Latest)
            )
            .Select(cell => cell.Value.Draws.Length)
            .Where(count => count > 1)
            .Distinct()
            .ToList();
        if (counts.Count > 1)
        {
            throw new InputException(
                "draw_counts_differ",
                $"Some {_source.Field} cells hold {counts[0]} draws and others {counts[1]}. "
                    + "Give every cell the same number, so that draw k can continue draw k."
            );
        }

        counts.AddRange(legs.Select(leg => leg.Fit.Draws.Count).Where(count => count > 1));
        if (counts.Find(count => count != counts[0]) is > 0 and var other)
        {
            _notices.Add(
                "draws_resampled",
                $"The cells hold {counts[0]} draws and the fit {other}, so the fit's were resampled to match."
            );
        }

        return counts.FirstOrDefault(1);
    }
}

/// <summary>A development model that takes the paths as far as a lag, where the main model carries on.</summary>
internal sealed record BodyModel(FittedModel Fit, double AttachmentLag);
