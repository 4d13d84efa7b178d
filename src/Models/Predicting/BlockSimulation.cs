using System.Numerics.Tensors;
using Bondy.Models.Data;

namespace Bondy.Models.Predicting;

/// <summary>Takes one block of draws from the latest cells to ultimate, and reports the stops on the way.</summary>
internal sealed class BlockSimulation(
    Projection projection,
    IReadOnlyList<Development> developments,
    DrawBlock block,
    PathSimulation results
)
{
    private readonly Stepper[] _steppers =
    [
        .. developments.Zip(projection.Legs, (development, leg) => development.Stepper(leg, projection, block)),
    ];
    private readonly double[] _next = new double[block.Count];
    private readonly double[] _variances = new double[block.Count];
    private readonly Lazy<StepBridge> _bridge = new(() => new StepBridge(block.Count));

    public Stepper LastStepper => _steppers[^1];

    /// <summary>Where a path has got to.</summary>
    public Span<double> Current(int path) => block.Of(results.Ultimates[path]);

    public void Run(CancellationToken cancellation)
    {
        Start();
        foreach (var move in projection.Schedule.Moves)
        {
            cancellation.ThrowIfCancellationRequested();
            Advance(move, []);
        }
    }

    public void Start()
    {
        for (var path = 0; path < projection.Schedule.Paths.Count; path++)
        {
            Start(path);
        }
    }

    /// <summary>
    /// Starts at the latest fact and replays later cells of draws, whose increments are payments too.
    /// </summary>
    private void Start(int path)
    {
        var origin = Origin(path);
        var known = origin.LatestKnown;
        block.Of(results.Projected[path]).Fill(known.Loss);
        foreach (var cell in origin.Observations.Where(cell => cell.Date >= known.Date && cell.Value.HasDraws))
        {
            Array.Fill(_next, cell.Loss);
            if (cell.Value.Draws.Length > 1)
            {
                cell.Value.Draws.Span.Slice(block.First, block.Count).CopyTo(_next);
            }

            Report(path, new Stop(cell.Date, cell.Lag, null), _next);
        }

        block.Of(results.Projected[path]).CopyTo(Current(path));
    }

    /// <param name="shifts">Added to the step, if there are any.</param>
    public void Advance(Move move, ReadOnlySpan<double> shifts)
    {
        var leg = projection.Legs[move.Leg];
        var stepper = _steppers[move.Leg];
        var current = Current(move.Path);
        stepper.Means(move, current, _next);
        if (stepper.IsNoisy)
        {
            stepper.Variances(move, current, _next, _variances);
            if (move.Inside.Count > 0)
            {
                _bridge.Value.Expect(_next, _variances);
            }

            stepper.AddNoise(move, _next, _variances, leg.Streams.Noise(block.Index, Origin(move.Path), move));
        }

        if (!shifts.IsEmpty)
        {
            TensorPrimitives.Add<double>(_next, shifts, _next);
        }

        // A floor above 1 would compound for ever.
        var minimumRatio = leg.Fit.Training.Config.MinRelPred;
        stepper.Limit(move, current, _next, move.Stretch.InRunoff ? Math.Min(minimumRatio, 1) : minimumRatio);
        RequireFinite(_next, move);
        if (move.Inside.Count > 0)
        {
            ReportInside(move, current, Math.Min(minimumRatio, 1));
        }

        _next.CopyTo(current);
        if (move.End is { } stop)
        {
            Report(move.Path, stop, current);
        }
    }

    private void ReportInside(Move move, ReadOnlySpan<double> current, double minimumRatio)
    {
        var stepper = _steppers[move.Leg];
        _bridge.Value.Begin(current, _next, stepper.Floor(move));
        foreach (var stop in move.Inside)
        {
            var part = move with { Stretch = move.Stretch with { ToLag = stop.Lag } };
            var random = projection.Legs[move.Leg].Streams.Bridge(block.Index, Origin(move.Path), stop);
            var losses = _bridge.Value.Next(stepper, part, current, _next, minimumRatio, random);
            RequireFinite(losses, move);
            Report(move.Path, stop, losses);
        }
    }

    private void Report(int path, Stop stop, ReadOnlySpan<double> losses)
    {
        var reported = block.Of(results.Projected[path]);
        var payments = block.Of(results.Payments[projection.Calendar.PeriodOf(stop.Date)]);
        TensorPrimitives.Subtract(losses, reported, reported);
        TensorPrimitives.Add<double>(payments, reported, payments);
        losses.CopyTo(reported);
        if (stop.Cell is not { } cell)
        {
            return;
        }

        if (results.KeepDraws)
        {
            losses.CopyTo(block.Of(results.Cells[cell]));
        }
        else
        {
            results.Cells[cell][block.Index] = TensorPrimitives.Sum(losses);
        }
    }

    private Origin Origin(int path) => projection.Origins[path];

    private void RequireFinite(ReadOnlySpan<double> draws, Move move)
    {
        if (!Spread.AllUsable(draws))
        {
            var when = move.Stretch.InRunoff ? "ultimate" : move.Date.Iso();
            throw new InputException(
                "prediction_overflow",
                $"Some draws for origin {Origin(move.Path).Period} overflow at {when}: "
                    + "the fit allows factors or variances too large to multiply out. Use tighter priors or a "
                    + "line_of_business, fit more data, or check min_rel_pred and dev_lag_intercept."
            );
        }
    }
}
