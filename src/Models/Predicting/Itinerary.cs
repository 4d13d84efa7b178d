using Bondy.Models.Data;

namespace Bondy.Models.Predicting;

/// <summary>
/// Lays out an origin's steps to ultimate: each leg's own steps, counted from the last fact, then the run-off.
/// </summary>
internal sealed class Itinerary
{
    public const double SameLag = 1e-6;

    // Daily data has so many steps that taking each one would make even a short horizon slow.
    private const int MostOwnSteps = 200_000;

    private readonly IReadOnlyList<Leg> _legs;
    private readonly Runoff _runoff;
    private readonly double _largestLag;
    private readonly double _observedLag;
    private readonly int _mostStepsEach;

    public Itinerary(LossData source, IReadOnlyList<Leg> legs)
    {
        _legs = legs;
        _runoff = new Runoff(legs[^1]);
        _largestLag = Math.Max(0, source.Origins.Max(origin => origin.LatestKnown.Lag));
        _observedLag = Math.Max(_largestLag, legs[^1].Fit.Training.Data.LargestLag);
        _mostStepsEach = Math.Max(1, MostOwnSteps / source.Origins.Count);
    }

    /// <param name="reportedLag">The lag of the origin's last stop.</param>
    public IEnumerable<Move> Moves(int path, Origin origin, double reportedLag)
    {
        var date = origin.Latest.Date;
        foreach (var (index, leg) in _legs.Index())
        {
            // A path with nothing to develop has cells even where its model has no factors.
            var endLag = leg == _legs[^1] ? Math.Max(leg.EndLag, reportedLag) : leg.EndLag;
            var lastOwnLag = double.IsFinite(endLag) ? endLag : Math.Max(_observedLag, reportedLag);
            var lastOwn = Months.After(origin.Period.End, lastOwnLag);
            var end = double.IsFinite(endLag) ? lastOwn : DateOnly.MaxValue;
            var before = origin.LatestKnown.Date;
            foreach (var next in OwnDates(origin, leg, lastOwnLag))
            {
                if (date >= lastOwn)
                {
                    break;
                }

                if (next > date)
                {
                    var until = next < end ? next : end;
                    var stretch = new Stretch(origin.Year, origin.Period.Lag(date), origin.Period.Lag(until));
                    yield return new Move(path, index, stretch, until) { Resumed = date > before };
                    date = until;
                }

                before = next;
            }
        }

        if (double.IsInfinity(_legs[^1].EndLag))
        {
            foreach (var move in RunOff(path, origin, date))
            {
                yield return move;
            }
        }
    }

    /// <summary>The ends of the tail model's steps, as far as the data goes or has been drawn.</summary>
    public IEnumerable<DateOnly> DriftDates(Origin origin, List<EarlyStep> early)
    {
        var lastLag = Math.Max(_largestLag, origin.Latest.Lag);
        var last = Months.After(origin.Period.End, lastLag);
        var firstLag = early.Count > 0 ? early[^1].ToLag + SameLag : double.NegativeInfinity;
        return OwnDates(origin, _legs[^1], lastLag)
            .TakeWhile(date => date <= last)
            .Where(date => origin.Period.Lag(date) > firstLag);
    }

    /// <summary>
    /// One step ends at the triangle's largest lag, so that the default horizon falls on the end of a step.
    /// </summary>
    private IEnumerable<DateOnly> OwnDates(Origin origin, Leg leg, double lastLag)
    {
        var start = origin.LatestKnown;
        var corner = Months.After(origin.Period.End, _largestLag);
        var steps = (lastLag - start.Lag) / leg.Step.ApproximateMonths;
        var stride = Math.Max(1, (int)Math.Ceiling(steps / _mostStepsEach));
        var date = start.Date;
        for (var count = stride; date < DateOnly.MaxValue; count += stride)
        {
            var next = leg.Step.After(start.Date, count);
            if (date < corner && corner < next)
            {
                yield return corner;
            }

            date = next;
            yield return date;
        }
    }

    private IEnumerable<Move> RunOff(int path, Origin origin, DateOnly start)
    {
        var lag = origin.Period.Lag(start);
        foreach (var step in _runoff.From(lag))
        {
            var end = step.End is { } count ? _runoff.Step.After(start, count) : DateOnly.MaxValue;
            var endLag = end < DateOnly.MaxValue ? origin.Period.Lag(end) : double.PositiveInfinity;
            var date = _runoff.Step.After(start, step.DriftStep);
            yield return new Move(path, _legs.Count - 1, new Stretch(origin.Year, lag, endLag, InRunoff: true), date);
            if (double.IsInfinity(endLag))
            {
                yield break;
            }

            lag = endLag;
        }
    }
}
