using System.Numerics.Tensors;
using Bondy.Models.Numerics;
using Bondy.Models.Priors;

namespace Bondy.Models.Predicting;

/// <summary>How the future departs from the fitted curve, for one block of draws. All origins share it.</summary>
internal sealed class FutureTerms
{
    public const string Drift = "calendar_drift";
    public const string Shock = "shared_shock__scale";

    private readonly double _level;
    private readonly double _driftScale;
    private readonly double _shockScale;
    private readonly double[] _walk;
    private readonly double[] _multipliers;
    private readonly double[] _shocks;
    private readonly Queue<DateOnly> _driftDates;
    private readonly RandomStreams _streams;
    private readonly DrawBlock _block;
    private readonly DateOnly _valuation;
    private DateOnly _date;

    public FutureTerms(Leg leg, Projection projection, DrawBlock block)
    {
        var priors = new PriorSet(leg.Fit.Report.Priors);
        _level = Math.Exp(priors[Drift + "__loc"]);
        _driftScale = projection.HasProcessRisk ? priors[Drift + "__scale"] : 0;
        _shockScale = projection.HasProcessRisk ? priors[Shock] : 0;
        _streams = leg.Streams;
        _block = block;
        _valuation = projection.Calendar.Valuation;
        _date = _valuation;
        _driftDates = new Queue<DateOnly>(projection.Schedule.DriftDates);
        _walk = new double[block.Count];
        _multipliers = new double[block.Count];
        _shocks = new double[block.Count];
        Array.Fill(_multipliers, _level);
        if (_shockScale > 0)
        {
            AddNormals(_shocks, _shockScale, _streams.Shock(block.Index));
        }
    }

    public static IEnumerable<(string Key, double Value)> Defaults =>
        [.. PriorSet.Normal(Drift, 0, 0), (Shock, 0), (SharedKeys.PremiumWeight, 0)];

    /// <summary>The share of a shock that is still to come after each year of lag.</summary>
    public double ShockDecay { get; init; } = 0.7;

    /// <summary>What every future log factor is multiplied by, on average.</summary>
    public double Level => _level;

    /// <summary>Call in calendar order.</summary>
    /// <param name="startLag">The lag of the origin's latest fact.</param>
    /// <param name="shares">Of the ultimate, that the move holds. If given, the drift scales them and not the logs.</param>
    public void Apply(Move move, double startLag, Span<double> logFactors, double[]? shares = null)
    {
        if (_driftScale > 0)
        {
            DriftTo(move.Date);
        }

        if (shares is null)
        {
            TensorPrimitives.Multiply<double>(logFactors, _multipliers, logFactors);
        }
        else
        {
            TensorPrimitives.MultiplyAdd<double>(shares, _multipliers, logFactors, logFactors);
            TensorPrimitives.Subtract<double>(logFactors, shares, logFactors);
        }

        if (_shockScale > 0)
        {
            var before = Remaining(startLag) - Remaining(move.Stretch.FromLag);
            var after = Remaining(startLag) - Remaining(move.Stretch.ToLag);
            TensorPrimitives.MultiplyAdd<double>(_shocks, after - before, logFactors, logFactors);

            // This keeps the mean of the whole path where it was.
            var excess = 0.5 * _shockScale * _shockScale * ((after * after) - (before * before));
            TensorPrimitives.Subtract(logFactors, excess, logFactors);
        }
    }

    private double Remaining(double lag) => Math.Pow(ShockDecay, Math.Max(lag, 0) / 12);

    private static void AddNormals(double[] values, double scale, RandomSource random)
    {
        for (var i = 0; i < values.Length; i++)
        {
            values[i] += scale * random.NextNormal();
        }
    }

    private void DriftTo(DateOnly date)
    {
        var start = _date;
        while (_driftDates.TryPeek(out var next) && next <= date)
        {
            WalkTo(_driftDates.Dequeue());
        }

        if (_driftDates.Count == 0)
        {
            WalkTo(date);
        }

        if (_date > start)
        {
            var excess = _driftScale * _driftScale * Months.Between(_valuation, _date) / 24;
            TensorPrimitives.Add(_walk, Math.Log(_level) - excess, _multipliers);
            Elementary.Exp(_multipliers);
        }
    }

    private void WalkTo(DateOnly date)
    {
        if (date > _date)
        {
            var years = Months.Between(_date, date) / 12;
            AddNormals(_walk, _driftScale * Math.Sqrt(years), _streams.Drift(_block.Index, date));
            _date = date;
        }
    }
}
