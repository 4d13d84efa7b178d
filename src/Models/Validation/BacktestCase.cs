using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;
using MathNet.Numerics.Distributions;

namespace Bondy.Models.Validation;

/// <summary>
/// One slice cut at a date: what was known, and each open origin's last outcome within the lags that were known.
/// </summary>
internal sealed class BacktestCase
{
    private const int MackDraws = 2000;
    private const double LagTolerance = 1e-9;

    private static readonly double[] NormalQuantiles =
    [
        .. Enumerable.Range(0, MackDraws).Select(i => Normal.InvCDF(0, 1, (i + 0.5) / MackDraws)),
    ];

    private readonly List<OpenOrigin> _open;
    private readonly Triangle _target;

    /// <exception cref="InputException">There is nothing before the cut, or nothing after it.</exception>
    public BacktestCase(Slice slice, DateOnly cut, LossDefinition definition)
    {
        var whole = new LossData(new Triangle(slice), definition, null);
        Known = whole.Triangle.Where(cell => cell.EvaluationDate <= cut);
        if (!Known.Cells.Any())
        {
            throw InputException.Option("cut_date", "is before every cell. Choose a date inside the triangle.");
        }

        Data = new LossData(Known, definition, null);
        var horizon = Data.Origins.Max(origin => origin.Latest.Lag);
        var later = whole.Origins.ToDictionary(origin => origin.Period, origin => origin.Observations);
        _open =
        [
            .. Data.Origins.SelectMany(origin =>
                later[origin.Period]
                    .Where(cell => cell.Date > cut && cell.Lag <= horizon + LagTolerance)
                    .TakeLast(1)
                    .Select(outcome => new OpenOrigin(origin, outcome))
            ),
        ];
        if (_open.Count == 0)
        {
            throw InputException.Option(
                "cut_date",
                "leaves no later cell, within the lags known by then, to score against. "
                    + "Choose a date with cells on both sides of it."
            );
        }

        _target = new Triangle(
            slice with
            {
                Cells = [.. _open.Select(open => new Cell(open.Origin.Period, open.Outcome.Date, default))],
            }
        );
        Actual = _open.Sum(open => open.Outcome.Loss);
        Scale = _open.Sum(open => open.Origin.Premium);
    }

    public Triangle Known { get; }

    public LossData Data { get; }

    public double Actual { get; }

    /// <summary>The open origins' premium, or its stand-in.</summary>
    public double Scale { get; }

    public bool IsPositive =>
        Data.Origins.All(origin => origin.HasOwnPremium && origin.Observations.All(cell => cell.Loss > 0));

    public Score Score(FittedModel fit, Action<PredictionPlan>? admit = null, CancellationToken cancellation = default)
    {
        var plan = fit.PlanPrediction(null, null, _target);
        admit?.Invoke(plan);
        var reserves = plan.Run(keepDraws: false, null, cancellation).Reserves;
        var open = reserves
            .Origins.IntersectBy(_open.Select(open => open.Origin.Period), origin => origin.Period)
            .ToList();
        if (open.Count != _open.Count || !open.TrueForAll(origin => origin.IsProjected))
        {
            throw new InputException(
                "not_projected",
                "An origin is too young at the cut to be projected. Cut at a period's end.",
                "cut_date"
            );
        }

        return Models.Score.Of(reserves.Total(open.Select(origin => origin.Projected)), Actual, Scale);
    }

    /// <summary>A lognormal with Mack's mean and standard error; null when there is none.</summary>
    public Score? ScoreMack()
    {
        var total = MackForecast.Of(Data, _open.Select(open => new MackForecast.Target(open.Origin, open.Outcome.Lag)));
        if (total is not (> 0 and var mean, >= 0 and var error))
        {
            return null;
        }

        var variance = Math.Log(1 + (error * error / (mean * mean)));
        return Models.Score.Of(
            Array.ConvertAll(NormalQuantiles, z => mean * Math.Exp((z * Math.Sqrt(variance)) - (variance / 2))),
            Actual,
            Scale
        );
    }

    private sealed record OpenOrigin(Origin Origin, Observation Outcome);
}
