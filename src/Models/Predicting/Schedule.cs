using Bondy.Models.Data;

namespace Bondy.Models.Predicting;

/// <summary>
/// Every step from the latest cells to ultimate, in calendar order, so that what origins share in a calendar period is
/// drawn once. The steps are the fits' own. The horizon only says where to look at the paths.
/// </summary>
internal sealed class Schedule
{
    public const int MostSteps = 1_000_000;

    private readonly List<OriginPath> _paths = [];
    private readonly List<Move> _moves = [];
    private readonly List<PredictedCell> _cells = [];
    private readonly SortedSet<DateOnly> _driftDates = [];

    public Schedule(LossData source, IReadOnlyList<Leg> legs, Horizon horizon, NoticeLog notices)
    {
        var training = legs[0].Fit.Training;
        var trained = new EarlyDevelopment(training.Data, training.Config);
        var own = new Lazy<EarlyDevelopment>(() => new(source, training.Config));
        var itinerary = new Itinerary(source, legs);
        var youngOrigins = new YoungOrigins(source, legs);
        foreach (var origin in source.Origins)
        {
            var young = youngOrigins.Of(origin, areRatiosSeen: Seen(origin.LatestKnown.Lag) is not null);
            var early = young?.Steps ?? Seen(origin.Latest.Lag);
            PathNotices.NoteEarlyAges(origin, early, notices);
            if (early is null)
            {
                _paths.Add(new OriginPath(origin, origin.Latest.Date, Projected: false));
                continue;
            }

            var stops = Stops(origin, horizon);
            var lastLag = stops.Count > 0 ? stops[^1].Lag : origin.Latest.Lag;
            AddMoves(itinerary.Moves(_paths.Count, origin, lastLag), early, stops);
            _driftDates.UnionWith(itinerary.DriftDates(origin, early));
            var end = stops.Count > 0 ? stops[^1].Date : origin.Latest.Date;
            _paths.Add(new OriginPath(origin, end, Projected: true) { Young = young });
        }

        Moves = [.. _moves.OrderBy(move => move.Date)];
        DriftDates = [.. _driftDates];

        List<EarlyStep>? Seen(double lag) => trained.Bridge(lag) ?? own.Value.Bridge(lag);
    }

    public IReadOnlyList<OriginPath> Paths => _paths;

    public IReadOnlyList<Move> Moves { get; }

    /// <summary>The cells to predict, origin by origin.</summary>
    public IReadOnlyList<PredictedCell> Cells => _cells;

    /// <summary>
    /// The dates that the calendar drift passes through, whatever is reported and whatever is already drawn.
    /// </summary>
    public IReadOnlyList<DateOnly> DriftDates { get; }

    public int StopCount { get; private set; }

    /// <summary>The largest lag reported.</summary>
    public double LastLag { get; private set; }

    /// <summary>Cuts a step where the early ratios change, and where they give way to the model.</summary>
    private static IEnumerable<Move> Split(Move move, List<EarlyStep> earlySteps)
    {
        var rest = move.Stretch;
        foreach (var early in earlySteps.Where(early => early.ToLag > move.Stretch.FromLag + Itinerary.SameLag))
        {
            if (early.ToLag >= rest.ToLag - Itinerary.SameLag)
            {
                yield return move with
                {
                    Stretch = rest,
                    Early = early,
                };
                yield break;
            }

            yield return move with
            {
                Stretch = rest with { ToLag = early.ToLag },
                Early = early,
            };
            rest = rest with { FromLag = early.ToLag };
        }

        yield return move with
        {
            Stretch = rest,
        };
    }

    private List<Stop> Stops(Origin origin, Horizon horizon)
    {
        var stops = new List<Stop>();
        foreach (var (date, wanted) in horizon.Dates(origin))
        {
            if (++StopCount > MostSteps)
            {
                throw new InputException(
                    "too_large",
                    $"The prediction has more than {MostSteps:N0} steps. "
                        + "Lower max_dev_lag, or use a longer eval_resolution.",
                    "max_dev_lag"
                );
            }

            stops.Add(new Stop(date, origin.Period.Lag(date), wanted ? _cells.Count : null));
            LastLag = Math.Max(LastLag, stops[^1].Lag);
            if (wanted)
            {
                _cells.Add(new PredictedCell(origin, date));
            }
        }

        return stops;
    }

    private void AddMoves(IEnumerable<Move> steps, List<EarlyStep> early, List<Stop> stops)
    {
        var next = 0;
        foreach (var move in steps.SelectMany(step => Split(step, early)))
        {
            var first = next;
            while (next < stops.Count && stops[next].Lag < move.Stretch.ToLag - Itinerary.SameLag)
            {
                next++;
            }

            var inside = stops[first..next];
            var endsAtStop = next < stops.Count && stops[next].Lag <= move.Stretch.ToLag + Itinerary.SameLag;
            _moves.Add(move with { Inside = inside, End = endsAtStop ? stops[next++] : null });
        }
    }
}

internal readonly record struct PredictedCell(Origin Origin, DateOnly Date);
