using Bondy.Models.Data;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>
/// What an origin's loss would be at a lag if it had its neighbours' loss ratio there. Without any premium, all origins
/// count as the same size.
/// </summary>
internal sealed class ExpectedLosses
{
    private readonly TwoSpeedVersion _version;
    private readonly LossData _data;
    private readonly Clock _clock;
    private readonly double _thinness;
    private readonly Dictionary<int, KnownLosses[]> _slices;
    private readonly Dictionary<int, double> _lossRatios;
    private readonly Dictionary<(int Slice, double Lag), Dictionary<Period, double>> _columns = [];

    public ExpectedLosses(LossData data, Clock clock, ExcludedCells excluded, TwoSpeedVersion version)
    {
        _version = version;
        _data = data;
        _clock = clock;
        _slices = data
            .Origins.Where(origin => Exposure(origin) > 0)
            .Select(origin => new KnownLosses(origin, excluded))
            .GroupBy(known => known.Origin.Slice)
            .ToDictionary(slice => slice.Key, slice => slice.OrderBy(known => known.Year).ToArray());
        _lossRatios = _slices.ToDictionary(slice => slice.Key, slice => LossRatio(slice.Value, thinness: 0));
        Emptiness = data.Origins.SelectMany(origin => origin.Facts, EmptinessOf).Average();

        var moving = data.Origins.Sum(origin => origin.Facts.Zip(origin.Facts.Skip(1), Moves).Count(moves => moves));
        _thinness = Math.Sqrt(Emptiness) * Math.Max(0, 1 - (moving / _version.EnoughMovingSteps));
        _lossRatios = _slices.ToDictionary(slice => slice.Key, slice => LossRatio(slice.Value, _thinness));
        var ultimates = data
            .Origins.Select(origin =>
                Exposure(origin) > 0
                    ? Exposure(origin) * _lossRatios[origin.Slice]
                    : Math.Abs(origin.LatestKnown.Loss) / RoughShare(origin.LatestKnown.Lag)
            )
            .Where(ultimate => ultimate > 0);
        Size = ultimates.Average() * 12 / (clock.PeriodMonths * clock.Speed);
    }

    /// <summary>The share of the book's cells with next to no loss, or with no premium.</summary>
    public double Emptiness { get; }

    /// <summary>
    /// Roughly the ultimate loss of a year of the book's clock: the unit in which the priors are stated.
    /// </summary>
    public double Size { get; }

    /// <summary>
    /// An origin without a premium, or with no neighbour seen at this lag, is expected to be as it is.
    /// </summary>
    public double At(Origin origin, Observation cell)
    {
        if (Exposure(origin) == 0 || cell.Lag < _clock.FirstLag)
        {
            return Math.Max(cell.Loss, 0);
        }

        var key = (origin.Slice, Math.Round(cell.Lag, 6));
        if (!_columns.TryGetValue(key, out var ratios))
        {
            ratios = Column(origin.Slice, cell.Lag);
            _columns[key] = ratios;
        }

        return double.IsNaN(ratios[origin.Period]) ? Math.Max(cell.Loss, 0) : Exposure(origin) * ratios[origin.Period];
    }

    /// <summary>Nothing paid is weak evidence, so a neighbour counts as at least this.</summary>
    public double Least(Origin origin, double lag) =>
        Exposure(origin) > 0 ? Exposure(origin) * LeastRatio(origin.Slice, lag) : 0;

    /// <summary>
    /// What a premium weight of 1 adds to a loss in a book with no premium. It only lifts an empty origin to the floor,
    /// since no factor can develop a zero.
    /// </summary>
    public double BelowFloor(Origin origin, Observation cell) =>
        _version.LiftsEmptyOrigins && cell.Lag >= _clock.FirstLag
            ? Math.Max(Least(origin, cell.Lag) - Math.Max(cell.Loss, 0), 0)
            : 0;

    /// <summary>Adds to each value its neighbours', each discounted by its distance, in two passes.</summary>
    private double[] Smoothed(KnownLosses[] origins, double[] values)
    {
        var sums = new double[values.Length];
        var older = 0.0;
        var younger = 0.0;
        for (int up = 0, down = values.Length - 1; down >= 0; up++, down--)
        {
            older = (up > 0 ? older * Decay(origins[up - 1], origins[up]) : 0) + values[up];
            sums[up] += older;
            younger = up > 0 ? (younger + values[down + 1]) * Decay(origins[down], origins[down + 1]) : 0;
            sums[down] += younger;
        }

        return sums;

        double Decay(KnownLosses first, KnownLosses second) =>
            Math.Pow(_version.NeighbourDecay, second.Year - first.Year);
    }

    private static bool Moves(Observation from, Observation to) => from.Loss != to.Loss;

    /// <summary>Gradual, so that a loss of 1 is no different from a loss of 0.</summary>
    private double EmptinessOf(Origin origin, Observation cell)
    {
        if (Exposure(origin) == 0)
        {
            return 1;
        }

        var least = _version.LeastShare * Exposure(origin) * _lossRatios[origin.Slice] * RoughShare(cell.Lag);
        return cell.Lag < _clock.FirstLag ? 0 : Math.Clamp(1 - (cell.Loss / least), 0, 1);
    }

    private double Exposure(Origin origin) =>
        (_data.HasPremium, origin.HasOwnPremium) switch
        {
            (false, _) => 1,
            (true, true) => origin.Premium,
            (true, false) => 0,
        };

    private double RoughShare(Origin origin) =>
        RoughShare(origin.LatestKnown.Lag) * (_data.FollowsExposure ? origin.EarnedShare : 1);

    private double LeastRatio(int slice, double lag) =>
        double.Lerp(_version.LeastShare, _version.LeastShareWhenThin, _thinness) * _lossRatios[slice] * RoughShare(lag);

    private double RoughShare(double lag) => 1 - Math.Exp(-_clock.At(lag) / _version.RoughYears);

    private double LossRatio(KnownLosses[] origins, double thinness)
    {
        var losses = origins.Sum(known => Math.Abs(known.Origin.LatestKnown.Loss));
        var used = origins.Sum(known => Exposure(known.Origin) * RoughShare(known.Origin));
        if (losses > 0 && !_data.HasPremium)
        {
            return losses / used;
        }

        var borrowed =
            _version.OrdinaryWeight * (losses > 0 ? thinness : 1) * origins.Average(known => Exposure(known.Origin));
        return (losses + (borrowed * _version.OrdinaryLossRatio)) / (used + borrowed);
    }

    private Dictionary<Period, double> Column(int slice, double lag)
    {
        var origins = _slices[slice];
        var leastRatio = LeastRatio(slice, lag);
        var losses = new double[origins.Length];
        var exposures = new double[origins.Length];
        for (var i = 0; i < origins.Length; i++)
        {
            if (origins[i].At(lag) is { } loss)
            {
                exposures[i] = Exposure(origins[i].Origin);
                losses[i] = Math.Max(loss, leastRatio * exposures[i]);
            }
        }

        var ratios = Smoothed(origins, losses).Zip(Smoothed(origins, exposures), (loss, exposure) => loss / exposure);
        return origins.Zip(ratios).ToDictionary(pair => pair.First.Origin.Period, pair => pair.Second);
    }
}
