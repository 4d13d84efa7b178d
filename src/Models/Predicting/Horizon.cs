using Bondy.Models.Data;

namespace Bondy.Models.Predicting;

/// <summary>
/// The dates at which each origin is wanted: every step to a horizon, or the cells of a target triangle.
/// </summary>
internal sealed class Horizon
{
    private readonly PredictConfig _config;
    private readonly double _maxLag;
    private readonly ILookup<Origin, DateOnly>? _target;

    public Horizon(LossData source, LossData training, PredictConfig config, Triangle? target, NoticeLog notices)
    {
        _config = config;
        var defaultLag = target is null ? Math.Max(0, source.LargestLag) : PredictConfig.LongestLag;
        _maxLag = config.MaxDevLag ?? defaultLag;
        _target = target is null ? null : Wanted(source, target, notices);
        var seen = config.EvalResolution ?? source.CommonestStep() ?? training.CommonestStep();
        Step = seen ?? source.PeriodLength();
        if (seen is null)
        {
            notices.Add(
                "step_assumed",
                "No origin has two evaluations, so each step is as long as an origin period. "
                    + "Set eval_resolution to change that."
            );
        }
    }

    public Resolution Step { get; }

    /// <summary>The dates at which a path is looked at, in order. Those not wanted close the payment periods.</summary>
    public IEnumerable<HorizonDate> Dates(Origin origin)
    {
        var start = origin.Latest.Date;
        var end = Months.After(origin.Period.End, _maxLag);
        if (_config.MaxEval is { } latest && latest < end)
        {
            end = latest;
        }

        if (_target is null)
        {
            return Grid(start, end).Select(date => new HorizonDate(date, Wanted: true));
        }

        var wanted = _target[origin].Where(date => date > start && date <= end).ToHashSet();
        return Grid(start, wanted.DefaultIfEmpty(start).Max())
            .Union(wanted)
            .Order()
            .Select(date => new HorizonDate(date, wanted.Contains(date)));
    }

    private IEnumerable<DateOnly> Grid(DateOnly start, DateOnly end) =>
        Enumerable
            .Range(1, int.MaxValue)
            .Select(steps => Step.After(start, steps))
            .TakeWhile(date => date < end)
            .Append(end)
            .Where(date => date > start);

    private ILookup<Origin, DateOnly> Wanted(LossData source, Triangle target, NoticeLog notices)
    {
        var origins = source.Origins.ToDictionary(origin => (origin.Slice, origin.Period));
        var slices = source.Slices.DistinctBy(Key).ToDictionary(Key);
        var wanted = new List<PredictedCell>();
        foreach (var (index, (metadata, cells)) in target.Slices.Index())
        {
            // Two lone slices belong together whatever their metadata says.
            var slice =
                slices.Count == 1 && target.Slices.Count == 1
                    ? source.Slices[0]
                    : slices.GetValueOrDefault(metadata.Normalised(), -1);
            foreach (var cell in cells)
            {
                var reference = new CellReference(index, cell.Period.Start, cell.EvaluationDate);
                if (!origins.TryGetValue((slice, cell.Period), out var origin))
                {
                    notices.Add(
                        "target_without_origin",
                        "Some target cells have no origin with losses in the triangle to start from, "
                            + "and are not projected. Use a forecast model or Cape Cod for them.",
                        reference
                    );
                }
                else if (cell.EvaluationDate <= origin.Latest.Date)
                {
                    notices.Add(
                        "target_not_future",
                        "Target cells at or before their origin's latest evaluation are not predicted.",
                        reference
                    );
                }
                else if (cell.Lag > _maxLag + 1e-9 || cell.EvaluationDate > _config.MaxEval)
                {
                    notices.Add(
                        "target_beyond_horizon",
                        "Target cells past max_dev_lag or max_eval are not predicted.",
                        reference
                    );
                }
                else
                {
                    wanted.Add(new PredictedCell(origin, cell.EvaluationDate));
                }
            }
        }

        if (wanted.Count == 0)
        {
            throw InputException.Option(
                "target_triangle",
                "has no cell that can be predicted. "
                    + "Its cells must have the periods and metadata of the triangle's origins, at later evaluation dates."
            );
        }

        return wanted.ToLookup(cell => cell.Origin, cell => cell.Date);

        Metadata Key(int index) => source.Triangle.Slices[index].Metadata.Normalised();
    }
}

internal readonly record struct HorizonDate(DateOnly Date, bool Wanted);
